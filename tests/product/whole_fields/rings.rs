//! Meshes of straight triangles between circles, with a known field at their corners.

/// The values at a point, given whether its cell lies inside the middle circle.
pub type Field = Box<dyn Fn([f64; 2], bool) -> Vec<f64>>;

pub struct Ring {
    pub radii: [f64; 3],
    /// Between each two circles.
    pub layers: usize,
    /// The first and the last, in degrees.
    pub angles: [f64; 2],
    /// In each 30°.
    pub sectors: usize,
    pub field: Field,
    /// What the file makes of a point.
    pub place: fn([f64; 2]) -> [f64; 2],
}

/// The potential of `eccentric-coax` with no offset.
pub fn coax(layers: usize) -> Ring {
    let field = Box::new(|[x, y]: [f64; 2], _| vec![(0.04 / x.hypot(y)).ln() / (0.04_f64 / 0.012).ln()]);
    Ring {
        radii: [0.012, 0.025, 0.04],
        layers,
        angles: [0.0, 360.0],
        sectors: layers.div_ceil(2),
        field,
        place: |own| own,
    }
}

/// The field of `coated-sphere`.
pub fn coated_sphere(layers: usize, permittivity: f64) -> Ring {
    let charge = 1.0 / ((1.0 / 0.2 - 1.0 / 0.33) / permittivity + (1.0 / 0.33 - 1.0 / 0.6) / 1.5);
    let field = Box::new(move |[r, z]: [f64; 2], is_inner| {
        let per_metre = charge / (if is_inner { permittivity } else { 1.5 } * r.hypot(z).powi(3));
        vec![per_metre * r, per_metre * z]
    });
    Ring { radii: [0.2, 0.33, 0.6], layers, angles: [-90.0, 90.0], sectors: layers / 2, field, place: |own| own }
}

impl Ring {
    /// Each triangle has points of its own.
    pub fn vtu(&self) -> String {
        let turn = self.angles[1] - self.angles[0];
        let (sectors, mut points, mut values) = (self.sectors * turn as usize / 30, Vec::new(), Vec::new());
        for (layer, sector) in (0..2 * self.layers).flat_map(|layer| (0..sectors).map(move |sector| (layer, sector))) {
            let [inner, outer] = [0, 1].map(|k| self.radii[layer / self.layers + k]);
            for [out, round] in [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]] {
                let radius = inner + (outer - inner) * (layer % self.layers + out) as f64 / self.layers as f64;
                let (sin, cos) =
                    (self.angles[0] + turn * (sector + round) as f64 / sectors as f64).to_radians().sin_cos();
                let [x, y] = (self.place)([radius * cos, radius * sin]);
                points.extend([x, y, 0.0]);
                values.extend((self.field)([radius * cos, radius * sin], layer < self.layers));
            }
        }
        let (count, cells) = (points.len() / 3, points.len() / 9);
        let array = |name: &str, width: usize, numbers: &mut dyn Iterator<Item = f64>| {
            let text: Vec<String> = numbers.map(|number| number.to_string()).collect();
            let text = text.join(" ");
            format!(
                r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="{width}" format="ascii">{text}</DataArray>"#
            )
        };
        format!(
            r#"<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{count}" NumberOfCells="{cells}">
            <Points>{}</Points><Cells>{}{}{}</Cells><PointData>{}</PointData></Piece></UnstructuredGrid></VTKFile>"#,
            array("Points", 3, &mut points.into_iter()),
            array("connectivity", 1, &mut (0..count).map(|k| k as f64)),
            array("offsets", 1, &mut (1..=cells).map(|k| 3.0 * k as f64)),
            array("types", 1, &mut (0..cells).map(|_| 5.0)),
            array("u", values.len() / count, &mut values.into_iter()),
        )
    }
}
