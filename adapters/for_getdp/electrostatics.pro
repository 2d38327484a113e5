// The capacitance of a core at 1 V, from the energy of the field.
// A geometry with an axis is a body of revolution. That, or an eighth of it, gives the potential at a point too.

// A group that the geometry lacks has the tag 0, and is empty.
DefineConstant[air = 0, dielectric = 0, filling = 0, coating = 0, shield = 0, shell = 0, axis = 0];
DefineConstant[permittivity = 1, coating_permittivity = 1, eighth = 0, voltage_v = 1];
epsilon0 = 1 / (4e-7 * Pi * 299792458^2);

Group {
  Domain = Region[{air, dielectric, filling, coating}];
}

Function {
  epsilon[Region[coating]] = epsilon0 * coating_permittivity;
  epsilon[All] = epsilon0 * permittivity;
  length[] = axis ? 2 * Pi * X[] : eighth ? 8 : 1;
}

Constraint { { Name Fixed; Case { { Region Region[core]; Value 1; } { Region Region[{shield, shell}]; Value 0; } } } }

Include "space.pro";

Formulation { { Name Field; Type FemEquation; Quantity { { Name v; Type Local; NameOfSpace Nodal; } }
  Equation { Integral { [ epsilon[] * length[] * Dof{d v}, {d v} ]; In Domain; Jacobian Plane; Integration Gauss; } }
} }

Resolution { { Name Solve; System { { Name S; NameOfFormulation Field; } } Operation { Generate[S]; Solve[S]; } } }

PostProcessing { { Name Results; NameOfFormulation Field; Quantity {
  { Name capacitance; Value { Integral {
    [ epsilon[] * length[] * SquNorm[{d v}] ]; In Domain; Jacobian Plane; Integration Gauss; } } }
  { Name potential; Value { Term { [ {v} ]; In Domain; Jacobian Plane; } } }
  { Name volts; Value { Term { [ voltage_v * {v} ]; In Domain; Jacobian Plane; } } }
  { Name field; Value { Term { [ -voltage_v * {d v} ]; In Domain; Jacobian Plane; } } }
} } }

PostOperation { { Name Results; NameOfPostProcessing Results; Operation {
  Print[ capacitance[Domain], OnGlobal, Format Table, File > Str[results] ];
  If (axis)
    Print[ potential, OnPoint {0.45, 0, 0}, Format Table, File > Str[results] ];
  ElseIf (eighth)
    Print[ potential, OnPoint {0.15, 0.3, 0.3}, Format Table, File > Str[results] ];
  EndIf
  Print[ volts, OnElementsOf Domain, Depth 2, Format Table, File StrCat[results, ".potential"] ];
  Print[ field, OnElementsOf Domain, Depth 2, Format Table, File StrCat[results, ".field"] ];
} } }
