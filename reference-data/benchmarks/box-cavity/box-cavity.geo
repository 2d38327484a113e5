// A box in its own coordinates, in metres: gmsh box-cavity.geo -3
// Volumes: part, rest. Surfaces: walls, far_wall. The three fractions, each below 1, are those of the input `part`.
SetFactory("OpenCASCADE");
DefineConstant[ width_m = 0.071, height_m = 0.023, length_m = 0.047, part_x = 0.4, part_y = 0.7, part_z = 0.3 ];

// The kernel's tolerance is a fixed length, so the box is built with a volume of 1, and the mesh is scaled as it is saved.
unit = (width_m * height_m * length_m)^(1 / 3);
a = width_m / unit;
b = height_m / unit;
d = length_m / unit;
Mesh.ScalingFactor = unit;

Box(1) = {0, 0, 0, a, b, d};
Box(2) = {0, 0, 0, part_x * a, part_y * b, part_z * d};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; };
Coherence;
far[] = Surface In BoundingBox {-1, -1, d - 1e-5, a + 1, b + 1, d + 1};
walls[] = Abs(CombinedBoundary{ Volume{:}; });
walls[] -= far[];
Physical Volume("part") = {2};
Physical Volume("rest") = {3};
Physical Surface("walls") = walls[];
Physical Surface("far_wall") = far[];

Mesh.MeshSizeMin = 0.36;
Mesh.MeshSizeMax = 0.36;
