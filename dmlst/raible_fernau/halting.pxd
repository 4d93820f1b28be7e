from dmlst.raible_fernau.state cimport State

cpdef bint h1(State state) except -1
cpdef bint h2(State state) except -1
cpdef bint h3(State state) except -1
