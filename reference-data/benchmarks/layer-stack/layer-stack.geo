// A strip through flat layers, in metres. Its y is the problem's z.
// gmsh layer-stack.geo -2 -order 2 -setnumber layers 1 -setnumber thickness_m_1 0.004
// Surfaces: medium_1 and so on. Curves: face_1 and so on, front, back, and the periodic sides left and right.
DefineConstant[ layers = 2, thickness_m_1 = 0.0062, thickness_m_2 = 0.0038, margin_m = 0.01, element_m = 0.001 ];

z() = {-margin_m, 0};
For k In {1 : layers}
  z() += z(k) + thickness_m~{k};
EndFor
z() += z(layers + 1) + margin_m;

last = layers + 2;
For k In {0 : last}
  Point(4*k + 1) = {0, z(k), 0, element_m};
  Point(4*k + 2) = {element_m, z(k), 0, element_m};
  Line(4*k + 1) = {4*k + 1, 4*k + 2};
EndFor
For k In {1 : last}
  Line(4*k - 2) = {4*k - 2, 4*k + 2};
  Line(4*k - 1) = {4*k - 3, 4*k + 1};
  Periodic Curve{4*k - 2} = {4*k - 1} Translate{element_m, 0, 0};
  Curve Loop(k) = {4*k - 3, 4*k - 2, -(4*k + 1), -(4*k - 1)};
  Plane Surface(k) = {k};
  Physical Surface(Sprintf("medium_%g", k)) = {k};
  If (k < last)
    Physical Curve(Sprintf("face_%g", k)) = {4*k + 1};
  EndIf
EndFor
Physical Curve("front") = {1};
Physical Curve("back") = {4*last + 1};
Physical Curve("left") = {3 : 4*last - 1 : 4};
Physical Curve("right") = {2 : 4*last - 2 : 4};
