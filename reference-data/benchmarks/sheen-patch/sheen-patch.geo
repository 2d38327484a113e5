// A patch antenna on its board, in metres: gmsh sheen-patch.geo -3
// Volumes: substrate, air. Surfaces: metal (patch and line), ground, port (between the line's end and the ground), outside.
SetFactory("OpenCASCADE");
DefineConstant[ margin_m = 0.012, line_length_m = 0.02 ];
width = 0.01245; length = 0.016; thickness = 0.000794; line_x = 0.00209; line_width = 0.00246;
x0 = -margin_m; y0 = -line_length_m - margin_m; e = 1e-6;

Box(1) = {x0, y0, 0, width + 2 * margin_m, length + margin_m - y0, thickness};
Box(2) = {x0, y0, thickness, width + 2 * margin_m, length + margin_m - y0, margin_m};
Rectangle(101) = {0, 0, thickness, width, length};
Rectangle(102) = {line_x, -line_length_m, thickness, line_width, line_length_m};
Rectangle(103) = {line_x, -line_length_m, 0, line_width, thickness};
Rotate {{1, 0, 0}, {0, -line_length_m, 0}, Pi / 2} { Surface{103}; }
BooleanFragments{ Volume{1, 2}; Delete; }{ Surface{101:103}; Delete; }

metal[] = Surface In BoundingBox {-e, -line_length_m - e, thickness - e, width + e, length + e, thickness + e};
port[] = Surface In BoundingBox {0, -line_length_m - e, -e, width, -line_length_m + e, thickness + e};
ground[] = Surface In BoundingBox {-1, -1, -e, 1, 1, e};
outside[] = Abs(CombinedBoundary{ Volume{:}; });
outside[] -= ground[];
Physical Volume("substrate") = Volume In BoundingBox {-1, -1, -e, 1, 1, thickness + e};
Physical Volume("air") = Volume In BoundingBox {-1, -1, thickness - e, 1, 1, 1};
Physical Surface("metal") = metal[];
Physical Surface("port") = port[];
Physical Surface("ground") = ground[];
Physical Surface("outside") = outside[];

Mesh.MeshSizeMax = 0.003;
MeshSize{ PointsOf{ Surface{metal[]}; } } = 0.0005;
