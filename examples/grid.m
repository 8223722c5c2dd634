function mpc = grid
% A made-up grid of five buses.
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	132	1	1.1	0.9;
	2	2	20	5	0	0	1	1	0	132	1	1.1	0.9;
	3	1	60	10	0	0	1	1	0	132	1	1.1	0.9;
	4	1	40	10	0	0	1	1	0	132	1	1.1	0.9;
	5	1	30	5	0	0	1	1	0	132	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	100	0	80	-80	1	100	1	200	0;
	2	50	0	40	-40	1	100	1	80	0;
	5	0	0	10	-10	1	100	0	20	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	3	0.01	0.05	0	120	0	0	0	0	1	-360	360;
	2	4	0.01	0.06	0	90	0	0	0	0	1	-360	360;
	3	4	0.00	0.01	0	0	0	0	0	0	1	-360	360;
	3	5	0.02	0.08	0	45	0	0	0	0	1	-360	360;
	4	5	0.02	0.08	0	35	0	0	0	0	1	-360	360;
	1	5	0.03	0.12	0	60	0	0	0	0	0	-360	360;
];

mpc.bus_name = {
	'Dam';
	'Wind farm';
	'Mill';
	'Town';
	'Harbour';
};
