// A round wire in a sheath, in metres: gmsh round-wire.geo -2 -order 2 -setnumber frequency_hz 400
// Surfaces: wire, air. Curve: sheath. The frequency and the material set only the size of the elements.
SetFactory("OpenCASCADE");
DefineConstant[
  frequency_hz = 120, wire_radius_m = 0.012, sheath_radius_m = 0.024, conductivity_s_per_m = 3e7,
  relative_permeability = 2.5
];

Circle(1) = {0, 0, 0, wire_radius_m};
Circle(2) = {0, 0, 0, sheath_radius_m};
Curve Loop(1) = {1};
Plane Surface(1) = {1};
Curve Loop(10) = {2};
Curve Loop(11) = {1};
Plane Surface(2) = {10, 11};

Physical Surface("wire") = {1};
Physical Surface("air") = {2};
Physical Curve("sheath") = {2};

skin_depth = 1 / Sqrt(Pi * frequency_hz * relative_permeability * 4e-7 * Pi * conductivity_s_per_m);
Field[1] = MathEval;
Field[1].F = Sprintf("Min(0.002, %g + 0.2 * Abs(Sqrt(x^2 + y^2) - %g))", skin_depth / 4, wire_radius_m);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
