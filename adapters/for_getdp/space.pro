// What all the formulations share: nodal elements of the mesh's order.
// The including file defines the group Domain and the constraint Fixed.

mu0 = 4e-7 * Pi;

Jacobian { { Name Plane; Case { { Region All; Jacobian Vol; } } } }

Integration { { Name Gauss; Case { { Type Gauss; Case {
  { GeoElement Triangle; NumberOfPoints 6; } { GeoElement Triangle2; NumberOfPoints 6; }
  { GeoElement Tetrahedron; NumberOfPoints 4; } { GeoElement Tetrahedron2; NumberOfPoints 15; }
} } } } }

FunctionSpace { { Name Nodal; Type Form0;
  BasisFunction { { Name shape; NameOfCoef value; Function BF_Node; Support Domain; Entity NodesOf[All]; } }
  Constraint { { NameOfCoef value; EntityType NodesOf; NameOfConstraint Fixed; } }
} }
