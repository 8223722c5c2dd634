//! The few functions of `Clp_C_Interface.h` that are used, declared by hand: generating them would
//! need libclang.

use std::ffi::{c_double, c_int, c_uchar};

// Links the library.
use clp_src as _;

/// `Clp_Simplex`, which is only ever behind a pointer.
#[repr(C)]
pub struct Model {
    _opaque: [u8; 0],
}

// `CoinBigIndex`, the type of the `starts`, is `int` unless Clp is built otherwise.
unsafe extern "C" {
    pub safe fn Clp_newModel() -> *mut Model;
    pub fn Clp_deleteModel(model: *mut Model);
    pub fn Clp_setLogLevel(model: *mut Model, level: c_int);
    pub fn Clp_scaling(model: *mut Model, mode: c_int);
    pub fn Clp_setPerturbation(model: *mut Model, value: c_int);
    pub fn Clp_addColumns(
        model: *mut Model,
        count: c_int,
        lower: *const c_double,
        upper: *const c_double,
        costs: *const c_double,
        starts: *const c_int,
        rows: *const c_int,
        values: *const c_double,
    );
    pub fn Clp_addRows(
        model: *mut Model,
        count: c_int,
        lower: *const c_double,
        upper: *const c_double,
        starts: *const c_int,
        columns: *const c_int,
        values: *const c_double,
    );
    pub fn Clp_deleteRows(model: *mut Model, count: c_int, rows: *const c_int);
    pub fn Clp_chgColumnLower(model: *mut Model, lower: *const c_double);
    pub fn Clp_chgColumnUpper(model: *mut Model, upper: *const c_double);
    pub fn Clp_setMaximumIterations(model: *mut Model, most: c_int);
    pub fn Clp_dual(model: *mut Model, values_pass: c_int) -> c_int;
    pub fn Clp_status(model: *mut Model) -> c_int;
    pub fn Clp_numberIterations(model: *mut Model) -> c_int;
    pub fn Clp_getColSolution(model: *mut Model) -> *const c_double;
    pub fn Clp_getRowPrice(model: *mut Model) -> *const c_double;
    pub fn Clp_statusArray(model: *mut Model) -> *mut c_uchar;
    pub fn Clp_copyinStatus(model: *mut Model, statuses: *const c_uchar);
}
