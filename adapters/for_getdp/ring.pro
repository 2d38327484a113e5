// A saturating ring round a wire, by Newton's method. The unknown is A along z, so |B| = |grad A|.

Group { Wire = Region[wire]; Ring = Region[ring]; Domain = Region[{Wire, Ring}]; }

Constraint { { Name Fixed; Case { { Region Region[outer]; Value 0; } } } }

Include "space.pro";

Function { nu[Wire] = 1 / mu0; nu[Ring] = 150 + 800 * SquNorm[$1]; }
Function {
  stored[Wire] = SquNorm[$1] / (2 * mu0);
  stored[Ring] = (75 + 200 * SquNorm[$1]) * SquNorm[$1];
  density = wire_current_a / (Pi * 0.01^2);
}

Formulation { { Name Field; Type FemEquation; Quantity { { Name a; Type Local; NameOfSpace Nodal; } }
  Equation {
    Integral { [ nu[{d a}] * Dof{d a}, {d a} ]; In Domain; Jacobian Plane; Integration Gauss; }
    Integral { JacNL [ 1600 * SquDyadicProduct[{d a}] * Dof{d a}, {d a} ]; In Ring; Jacobian Plane; Integration Gauss; }
    Integral { [ -density, {a} ]; In Wire; Jacobian Plane; Integration Gauss; }
  }
} }

Resolution { { Name Solve; System { { Name S; NameOfFormulation Field; } }
  Operation { InitSolution[S]; IterativeLoop[50, 1e-7, 1] { GenerateJac[S]; SolveJac[S]; } }
} }

PostProcessing { { Name Results; NameOfFormulation Field; Quantity {
  { Name potential; Value { Term { [ {a} ]; In Domain; Jacobian Plane; } } }
  { Name flux_density; Value { Term { [ Norm[{d a}] ]; In Domain; Jacobian Plane; } } }
  { Name energy; Value { Integral { [ stored[{d a}] ]; In Domain; Jacobian Plane; Integration Gauss; } } }
  { Name coenergy; Value { Integral {
    [ nu[{d a}] * SquNorm[{d a}] - stored[{d a}] ]; In Domain; Jacobian Plane; Integration Gauss; } } }
  { Name loss; Value { Integral { [ density^2 / 5.8e7 ]; In Wire; Jacobian Plane; Integration Gauss; } } }
} } }

PostOperation { { Name Results; NameOfPostProcessing Results; Operation {
  Print[ potential, OnPoint {0.01, 0, 0}, Format Table, File > Str[results] ];
  Print[ flux_density, OnPoint {0.021, 0, 0}, Format Table, File > Str[results] ];
  Print[ energy[Domain], OnGlobal, Format Table, File > Str[results] ];
  Print[ coenergy[Domain], OnGlobal, Format Table, File > Str[results] ];
  Print[ loss[Wire], OnGlobal, Format Table, File > Str[results] ];
} } }
