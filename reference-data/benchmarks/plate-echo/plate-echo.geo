// A metal plate in a ball of air. Lengths are in metres.
// Set any of these with -setnumber NAME VALUE.
SetFactory("OpenCASCADE");
DefineConstant[ length_m = 0.2667, height_m = 0.1524, thickness_m = 0.0016256 ];
DefineConstant[ air_radius_m = length_m, mesh_size_m = 0.012 ];

Box(1) = {-thickness_m / 2, -length_m / 2, -height_m / 2, thickness_m, length_m, height_m};
Sphere(2) = {0, 0, 0, air_radius_m};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };
plate() = Surface In BoundingBox{-thickness_m, -length_m, -height_m, thickness_m, length_m, height_m};
outer() = Abs(Boundary{ Volume{3}; });
outer() -= plate();
MeshSize{ PointsOf{ Surface{plate()}; } } = mesh_size_m;
Mesh.MeshSizeMax = 2 * mesh_size_m;

Physical Volume("air") = {3};
Physical Surface("plate") = {plate()};
Physical Surface("outer") = {outer()};
