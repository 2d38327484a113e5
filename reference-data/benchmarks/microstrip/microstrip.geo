// Two microstrip lines on one board, in metres. Surfaces: board, air. Curves: narrow, wide, ground, outer.
// The case's own mesh is made by: gmsh -2 -format msh22 microstrip.geo
DefineConstant[ air_reach_m = 0.25, edge_size_m = 1e-5 ];
board = 1.55e-3; copper = 5e-5;
middles() = {-0.05, 0.05}; widths() = {3e-3, 8e-3};

// Each strip gets the points and the lines from 10 to 13, or from 20 to 23. Its first line is its underside.
For k In {0 : 1}
  first = 10 * (k + 1); left = middles(k) - widths(k) / 2; right = left + widths(k);
  Point(first) = {left, board, 0}; Point(first + 1) = {right, board, 0};
  Point(first + 2) = {right, board + copper, 0}; Point(first + 3) = {left, board + copper, 0};
  For side In {0 : 3}
    Line(first + side) = {first + side, first + (side + 1) % 4};
  EndFor
EndFor
Point(1) = {-air_reach_m, 0, 0}; Point(2) = {air_reach_m, 0, 0};
Point(3) = {air_reach_m, board, 0}; Point(4) = {air_reach_m, air_reach_m, 0};
Point(5) = {-air_reach_m, air_reach_m, 0}; Point(6) = {-air_reach_m, board, 0};
For k In {1 : 6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {6, 10}; Line(8) = {11, 20}; Line(9) = {21, 3};
Curve Loop(1) = {1, 2, -9, -20, -8, -10, -7, 6};
Curve Loop(2) = {7, -13, -12, -11, 8, -23, -22, -21, 9, 3, 4, 5};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Surface("board") = {1};
Physical Surface("air") = {2};
Physical Curve("narrow") = {10 : 13};
Physical Curve("wide") = {20 : 23};
Physical Curve("ground") = {1};
Physical Curve("outer") = {2 : 6};

// The triangles shrink towards the strips' edges, where the field is singular.
Field[1] = Distance;
Field[1].PointsList = {10 : 13, 20 : 23};
Field[2] = MathEval;
Field[2].F = Sprintf("%g + 0.6 * F1", edge_size_m);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
