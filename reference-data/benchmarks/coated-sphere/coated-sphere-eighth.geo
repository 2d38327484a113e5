// An eighth of the concentric spheres, with x, y, z >= 0, in metres: gmsh coated-sphere-eighth.geo -3 -order 2
// Volumes: coating, filling. Surfaces: core, shell. The three planes of symmetry need no condition.
SetFactory("OpenCASCADE");
DefineConstant[core_radius_m = 0.2, coating_radius_m = 0.33, shell_radius_m = 0.6];
radii() = {core_radius_m, coating_radius_m, shell_radius_m};
For c In {0:2}
  Sphere(c + 1) = {0, 0, 0, radii(c), 0, Pi / 2, Pi / 2};
EndFor
BooleanDifference(4) = { Volume{3}; Delete; }{ Volume{2}; };
BooleanDifference(5) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
BooleanFragments{ Volume{4, 5}; Delete; }{}

// A face is curved if it has a size along every axis, and its size tells which sphere it lies on.
faces() = Surface{:};
For k In {0:#faces() - 1}
  box() = BoundingBox Surface{faces(k)};
  span = Min(box(3) - box(0), Min(box(4) - box(1), box(5) - box(2)));
  If (span > core_radius_m / 2 && span < (core_radius_m + coating_radius_m) / 2)
    Physical Surface("core") = {faces(k)};
  ElseIf (span > (coating_radius_m + shell_radius_m) / 2)
    Physical Surface("shell") = {faces(k)};
  EndIf
EndFor
Physical Volume("coating") = {5};
Physical Volume("filling") = {4};

Field[1] = MathEval;
Field[1].F = "Sqrt(x^2 + y^2 + z^2) / 8";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
