// The decay of a field in a conducting slab, by the trapezoidal rule. The unknown is A along z.

Group { Domain = Region[slab]; }

Constraint { { Name Fixed; Case {
  { Region Region[faces]; Value 0; }
  { Type Init; Region Domain; Value peak * Sin[Pi * X[] / 0.02]; }
} } }

Include "space.pro";

Formulation { { Name Field; Type FemEquation; Quantity { { Name a; Type Local; NameOfSpace Nodal; } }
  Equation {
    Integral { [ Dof{d a} / (2.5 * mu0), {d a} ]; In Domain; Jacobian Plane; Integration Gauss; }
    Integral { DtDof [ 3e7 * Dof{a}, {a} ]; In Domain; Jacobian Plane; Integration Gauss; }
  }
} }

// The loop ends with the first step that passes its end, so that end lies half a step early.
// Dt is the mean over the last step, which is therefore a very short one.
step = time_s / 200;
last = step / 100;
Resolution { { Name Solve; System { { Name S; NameOfFormulation Field; } }
  Operation {
    InitSolution[S]; GenerateSeparate[S];
    TimeLoopTheta[0, time_s - step / 2, (time_s - last) / 200, 0.5] { Update[S]; SolveAgain[S]; }
    TimeLoopTheta[time_s - last, time_s - last / 2, last, 0.5] { Update[S]; Solve[S]; }
  }
} }

PostProcessing { { Name Results; NameOfFormulation Field; Quantity {
  { Name potential; Value { Term { [ {a} ]; In Domain; Jacobian Plane; } } }
  { Name density; Value { Term { [ -3e7 * Dt[{a}] ]; In Domain; Jacobian Plane; } } }
  { Name loss; Value { Integral { [ 3e7 * Dt[{a}]^2 ]; In Domain; Jacobian Plane; Integration Gauss; } } }
  { Name energy; Value { Integral { [ SquNorm[{d a}] / (5 * mu0) ]; In Domain; Jacobian Plane; Integration Gauss; } } }
} } }

PostOperation { { Name Results; NameOfPostProcessing Results; Operation {
  Print[ potential, OnPoint {0.007, 0.002, 0}, LastTimeStepOnly, Format Table, File > Str[results] ];
  Print[ density, OnPoint {0.007, 0.002, 0}, LastTimeStepOnly, Format Table, File > Str[results] ];
  Print[ loss[Domain], OnGlobal, LastTimeStepOnly, Format Table, File > Str[results] ];
  Print[ energy[Domain], OnGlobal, LastTimeStepOnly, Format Table, File > Str[results] ];
} } }
