// The filled length of a guide in its own coordinates, in metres: gmsh filled-guide.geo -3
// Volume: filling. Surfaces: walls, port_1, port_2. With end = short, port_2 is a wall too.
SetFactory("OpenCASCADE");
DefineConstant[ width_m = 0.02286, height_m = 0.01016, length_m = 0.0071 ];

// The kernel's tolerance is a fixed length, so the box is built with a width of 1, and the mesh is scaled as it is saved.
Box(1) = {0, 0, 0, 1, height_m / width_m, length_m / width_m};
Mesh.ScalingFactor = width_m;
Physical Volume("filling") = {1};
Physical Surface("walls") = {1, 2, 3, 4};
Physical Surface("port_1") = {5};
Physical Surface("port_2") = {6};

Mesh.MeshSizeMin = 0.2;
Mesh.MeshSizeMax = 0.2;
