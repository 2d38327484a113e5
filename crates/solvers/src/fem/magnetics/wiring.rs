//! The equations that tie a circuit's branches to each other and to the field.

use super::circuit::{Branch, BranchId, GROUND, Port, Wired};
use super::problem::Magnetics;
use crate::Result;
use crate::error::require;

impl Magnetics {
    /// A new node of the circuit.
    pub fn node(&mut self) -> usize {
        let unknown = self.circuit.unknown();
        self.circuit.nodes.push(unknown);
        self.circuit.nodes.len()
    }

    pub fn connect(&mut self, branch: Branch) -> Result<BranchId> {
        require!(
            branch.terminals.iter().all(|&(node, _)| node <= self.circuit.nodes.len()),
            "a branch ends at an unknown node"
        );
        let [current, voltage] = [(); 2].map(|()| self.circuit.unknown());
        let share = 1.0 / self.slices.len() as f64;
        // The row of the current sums the voltages of the parts. The row of the voltage holds the drive.
        let mut entries =
            vec![(current, current, [branch.resistance, branch.inductance]), (current, voltage, [-1.0, 0.0])];
        entries.push((voltage, if branch.is_current_fed { current } else { voltage }, [1.0, 0.0]));
        for &(node, sign) in branch.terminals.iter().filter(|(node, _)| *node != GROUND) {
            let node = self.circuit.nodes[node - 1];
            entries.push((node, current, [sign, 0.0]));
            entries.extend((!branch.is_current_fed).then_some((voltage, node, [-sign, 0.0])));
        }
        if let Some(capacitance) = branch.capacitance {
            let held = self.circuit.unknown();
            entries.extend([
                (current, held, [1.0, 0.0]),
                (held, held, [0.0, capacitance]),
                (held, current, [-1.0, 0.0]),
            ]);
        }
        let mut linkage = Vec::new();
        for (region, turns) in &branch.coils {
            let side = self.space.over(&[region])?;
            let density = turns / side.integral(|at| 1.0 / self.length(at));
            linkage.resize(self.space.unknowns(), 0.0);
            linkage.iter_mut().zip(side.linear(|v, _| density * v.value)).for_each(|(sum, part)| *sum += part);
            self.circuit.coils.push((self.space.mesh.region(region)?, current, density));
        }
        for slice in (0..self.slices.len()).filter(|_| !linkage.is_empty()) {
            self.circuit.ports.push(Port::new(slice, current, &linkage, share));
        }
        for (region, direction) in &branch.solids {
            for along in self.add_solid(region)? {
                entries.extend([(along, current, [-direction, 0.0]), (current, along, [direction * share, 0.0])]);
            }
        }
        self.circuit.entries.extend(entries);
        self.circuit.branches.push(Wired { current, voltage, linkage });
        Ok(BranchId(self.circuit.branches.len() - 1))
    }

    /// The unknown voltages u of a solid conductor, one a slice, in  ∫ σ (u/ℓ − ∂A/∂t) dS = its current.
    /// The velocity term adds up to nothing round a ring.
    fn add_solid(&mut self, name: &str) -> Result<std::ops::Range<usize>> {
        let (region, body) = (self.space.mesh.region(name)?, self.space.over(&[name])?);
        require!(self.circuit.solids.iter().all(|solid| solid.0 != region), "`{name}` is in the circuit twice");
        let material = &self.materials[region];
        let conductance = body.integral(|at| material.conductivity(at.position) / self.length(at).powi(2));
        require!(conductance > 0.0, "the solid conductor `{name}` has no conductivity");
        let sigma = body.sample(|at| material.conductivity(at.position) / self.length(at));
        let load = body.linear(|v, at| sigma[at.index] * v.value);

        let first = self.circuit.size;
        for slice in 0..self.slices.len() {
            let unknown = self.circuit.unknown();
            self.circuit.entries.push((unknown, unknown, [conductance, 0.0]));
            self.circuit.ports.push(Port::new(slice, unknown, &load, -1.0));
        }
        self.circuit.solids.push((region, first));
        Ok(first..self.circuit.size)
    }

    /// A squirrel cage of solid bars, in order round the rotor. `resistance` and `inductance` are those of one end
    /// ring between two bars. If the field is antiperiodic, the last bar is joined to the negative of the first.
    pub fn cage(&mut self, bars: &[&str], resistance: f64, inductance: f64) -> Result<Vec<BranchId>> {
        // The two rings are mirror images, so one can be the ground and the other have twice the impedance.
        let nodes: Vec<usize> = bars.iter().map(|_| self.node()).collect();
        for (index, &node) in nodes.iter().enumerate() {
            let mut segment = Branch::between(node, nodes[(index + 1) % nodes.len()]);
            if index + 1 == nodes.len() && self.is_antiperiodic {
                segment.terminals[1].1 = 1.0;
            }
            self.connect(segment.resistance(2.0 * resistance).inductance(2.0 * inductance))?;
        }
        bars.iter().zip(nodes).map(|(bar, node)| self.connect(Branch::between(GROUND, node).solid(bar, 1.0))).collect()
    }
}
