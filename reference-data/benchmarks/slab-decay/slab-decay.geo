// A strip of a conducting slab, in metres: gmsh slab-decay.geo -2 -order 2
// Surface: slab. Curves: faces, cuts.
SetFactory("OpenCASCADE");
DefineConstant[thickness_m = 0.02];

Rectangle(1) = {0, 0, 0, thickness_m, 0.005};
Physical Surface("slab") = {1};
Physical Curve("faces") = {2, 4};
Physical Curve("cuts") = {1, 3};

Mesh.MeshSizeMax = 0.0015;
