graph [ directed 1 node [ id 1 label "one" ] node [ id 2 label "two" ] edge [ source 1 target 2 ] ]
