// A cell of a lattice of two layers, or with mirror = 1 a strip through its mirror, in metres. Its y is the problem's z.
// gmsh bragg-stack.geo -2 -order 2 -setnumber cell_width_m 0.011 -setnumber cell_skew_m 0.0032
// Surfaces: first, second, and for the mirror in_front and behind. Curves: front, back, left, right.
DefineConstant[ thickness_m_1 = 0.0028, thickness_m_2 = 0.0067, mirror = 0, periods = 8, cell_skew_m = 0 ];
period = thickness_m_1 + thickness_m_2;
DefineConstant[ cell_width_m = period / 25, margin_m = period, element_m = period / 8 ];

z() = {0};
If (mirror)
  z() = {-margin_m, 0};
EndIf
first() = {};
second() = {};
For k In {1 : mirror ? periods : 1}
  first() += #z();
  second() += #z() + 1;
  z() += {(k - 1) * period + thickness_m_1, k * period};
EndFor
If (mirror)
  z() += periods * period + margin_m;
EndIf

last = #z() - 1;
For k In {0 : last}
  Point(4*k + 1) = {cell_skew_m * z(k) / period, z(k), 0, element_m};
  Point(4*k + 2) = {cell_skew_m * z(k) / period + cell_width_m, z(k), 0, element_m};
  Line(4*k + 1) = {4*k + 1, 4*k + 2};
EndFor
For k In {1 : last}
  Line(4*k - 2) = {4*k - 2, 4*k + 2};
  Line(4*k - 1) = {4*k - 3, 4*k + 1};
  Periodic Curve{4*k - 2} = {4*k - 1} Translate{cell_width_m, 0, 0};
  Curve Loop(k) = {4*k - 3, 4*k - 2, -(4*k + 1), -(4*k - 1)};
  Plane Surface(k) = {k};
EndFor
Physical Surface("first") = first();
Physical Surface("second") = second();
If (mirror)
  Physical Surface("in_front") = {1};
  Physical Surface("behind") = {last};
Else
  Periodic Curve{4*last + 1} = {1} Translate{cell_skew_m, period, 0};
EndIf
Physical Curve("front") = {1};
Physical Curve("back") = {4*last + 1};
Physical Curve("left") = {3 : 4*last - 1 : 4};
Physical Curve("right") = {2 : 4*last - 2 : 4};
