// The filling of a coaxial line in its own coordinates, in metres: gmsh coax-pulse.geo -3 -order 2
// Volume: filling. Surfaces: core, shield, source, load.
// With -setnumber axisymmetric 1 it is the half-plane, with r along x and z along y, and each group has one dimension less.
SetFactory("OpenCASCADE");
DefineConstant[ inner_radius_m = 0.0026, outer_radius_m = 0.0091, length_m = 0.083, axisymmetric = 0 ];
gap = outer_radius_m - inner_radius_m;

If (axisymmetric)
  Rectangle(1) = {inner_radius_m, 0, 0, gap, length_m};
  Physical Surface("filling") = {1};
  Physical Curve("source") = {1};
  Physical Curve("shield") = {2};
  Physical Curve("load") = {3};
  Physical Curve("core") = {4};
Else
  Disk(1) = {0, 0, 0, outer_radius_m};
  Disk(2) = {0, 0, 0, inner_radius_m};
  BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
  made[] = Extrude {0, 0, length_m} { Surface{3}; };
  middle = inner_radius_m + gap / 2;
  core[] = Surface In BoundingBox {-middle, -middle, -length_m, middle, middle, 2 * length_m};
  shield[] = made[{2, 3}];
  shield[] -= core[];
  Physical Volume("filling") = {made[1]};
  Physical Surface("source") = {3};
  Physical Surface("load") = {made[0]};
  Physical Surface("core") = core[];
  Physical Surface("shield") = shield[];
  Mesh.MeshSizeFromCurvature = 12;
EndIf
Mesh.MeshSizeMax = gap / 2;
