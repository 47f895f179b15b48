package solver

// SolveInFloats lets tests see what floating point does without the help of fractions.
var SolveInFloats = solveInFloats
