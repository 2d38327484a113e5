// A strip across a bent slab, in metres. Its x is the distance from the axis less radius_m, and its y is the problem's z.
// gmsh bent-slab.geo -2 -order 2 -setnumber wall_gap_m 0.5e-6
// Surfaces: inner, core, outer, and without wall_gap_m absorber. Curves: walls, sides.
DefineConstant[ frequency_hz = 193.4e12, radius_m = 48e-6, width_m = 1.6e-6, core_relative_permittivity = 3.9 ];
wavelength = 299792458 / frequency_hz;
DefineConstant[ element_m = wavelength / Sqrt(core_relative_permittivity) / 20, margin_m = 2 * wavelength ];

half = width_m / 2;
DefineConstant[ wall_gap_m = -1 ]; // A negative gap means no walls.
If (wall_gap_m < 0)
  x() = {-half - Min(margin_m, 0.8 * (radius_m - half)), -half, half, half + margin_m, half + 2 * margin_m};
ElseIf (wall_gap_m > 0)
  x() = {-half - wall_gap_m, -half, half, half + wall_gap_m};
Else
  x() = {-half, half};
EndIf

last = #x() - 1;
For k In {0 : last}
  Point(4*k + 1) = {x(k), 0, 0, element_m};
  Point(4*k + 2) = {x(k), element_m, 0, element_m};
  Line(4*k + 1) = {4*k + 1, 4*k + 2};
EndFor
For k In {1 : last}
  Line(4*k - 2) = {4*k - 2, 4*k + 2};
  Line(4*k - 1) = {4*k - 3, 4*k + 1};
  Curve Loop(k) = {4*k - 1, 4*k + 1, -(4*k - 2), -(4*k - 3)};
  Plane Surface(k) = {k};
EndFor
Physical Curve("sides") = {2 : 4*last - 2 : 4, 3 : 4*last - 1 : 4};
Physical Curve("walls") = {1, 4*last + 1};
Physical Surface("core") = {Min(2, last)};
If (last > 1)
  Physical Surface("inner") = {1};
  Physical Surface("outer") = {3};
EndIf
If (last > 3)
  Physical Surface("absorber") = {4};
EndIf
