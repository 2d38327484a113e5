// What 1 V/m drives in a round wire. The unknown is the phasor of A along z.

Group { Wire = Region[wire]; Air = Region[air]; Domain = Region[{Wire, Air}]; }

Constraint { { Name Fixed; Case { { Region Region[sheath]; Value 0; } } } }

Include "space.pro";

Function { sigma = 3e7; nu[Wire] = 1 / (2.5 * mu0); nu[Air] = 1 / mu0; }

Formulation { { Name Field; Type FemEquation; Quantity { { Name a; Type Local; NameOfSpace Nodal; } }
  Equation {
    Integral { [ nu[] * Dof{d a}, {d a} ]; In Domain; Jacobian Plane; Integration Gauss; }
    Integral { DtDof [ sigma * Dof{a}, {a} ]; In Wire; Jacobian Plane; Integration Gauss; }
    Integral { [ -sigma, {a} ]; In Wire; Jacobian Plane; Integration Gauss; }
  }
} }

Resolution { { Name Solve; System { { Name S; NameOfFormulation Field; Type Complex; Frequency frequency_hz; } }
  Operation { Generate[S]; Solve[S]; }
} }

PostProcessing { { Name Results; NameOfFormulation Field; Quantity {
  { Name current; Value { Integral { [ sigma * (1 - Dt[{a}]) ]; In Wire; Jacobian Plane; Integration Gauss; } } }
  { Name loss; Value { Integral { [ sigma * SquNorm[1 - Dt[{a}]] / 2 ]; In Wire; Jacobian Plane; Integration Gauss; } } }
  { Name energy; Value { Integral { [ nu[] * SquNorm[{d a}] / 4 ]; In Domain; Jacobian Plane; Integration Gauss; } } }
  { Name density; Value { Term { [ sigma * (1 - Dt[{a}]) ]; In Wire; Jacobian Plane; } } }
} } }

PostOperation { { Name Results; NameOfPostProcessing Results; Operation {
  Print[ current[Wire], OnGlobal, Format Table, File > Str[results] ];
  Print[ loss[Wire], OnGlobal, Format Table, File > Str[results] ];
  Print[ energy[Domain], OnGlobal, Format Table, File > Str[results] ];
  Print[ density, OnPoint {0.006, 0, 0}, Format Table, File > Str[results] ];
} } }
