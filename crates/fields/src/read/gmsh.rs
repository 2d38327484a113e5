//! Gmsh's meshes with data on nodes, on elements or on each element's nodes: formats 2.2 and 4.1, as text or binary.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use fieldproof_core::gmsh::cursor::Cursor;

use super::Reading;
use super::piece::Array;
use super::views::Cells;
use super::xml::shortened;
use crate::cells::Shape;
use crate::error::{ErrorExt, require};
use crate::vector::Vector;
use crate::{Error, Result};

struct File<'b> {
    cursor: Cursor<'b>,
    is_version_4: bool,
    points: HashMap<usize, Vector>,
    /// Each one's tag, its shape, and its place in `nodes`.
    elements: Vec<(usize, Shape, Range<usize>)>,
    nodes: Vec<usize>,
    /// Each view's name and steps.
    views: Vec<(String, Vec<Step>)>,
}

struct Step {
    number: i32,
    section: String,
    width: usize,
    /// The place in `values` of each node or element, by its tag.
    places: HashMap<usize, Range<usize>>,
    values: Vec<f64>,
}

/// The shape and the number of nodes, from Gmsh's number for a type of element. Points and lines have no shape.
fn element_type(code: usize) -> Result<(Option<Shape>, usize)> {
    const TYPES: [(Option<Shape>, &[[usize; 2]]); 6] = [
        (None, &[[15, 1], [1, 2], [8, 3], [26, 4], [27, 5], [28, 6], [62, 7], [63, 8], [64, 9]]),
        (Some(Shape::Triangle), &[[2, 3], [9, 6], [21, 10], [23, 15], [25, 21], [42, 28], [43, 36], [44, 45]]),
        (
            Some(Shape::Quadrangle),
            &[[3, 4], [16, 8], [10, 9], [36, 16], [37, 25], [38, 36], [47, 49], [48, 64], [49, 81]],
        ),
        (Some(Shape::Tetrahedron), &[[4, 4], [11, 10], [29, 20], [30, 35], [31, 56], [71, 84], [72, 120], [73, 165]]),
        (Some(Shape::Hexahedron), &[[7, 5], [5, 8], [17, 20], [12, 27], [92, 64], [93, 125], [94, 216]]),
        (Some(Shape::Wedge), &[[6, 6], [18, 15], [13, 18]]),
    ];
    let found = TYPES.iter().find_map(|(shape, own)| Some((*shape, own.iter().find(|own| own[0] == code)?[1])));
    found.ok_or_else(|| Error::input(format!("elements of Gmsh's type {code} are not read")))
}

impl Reading<'_> {
    pub fn gmsh(&mut self, bytes: &[u8]) -> Result<()> {
        let (points, elements, nodes, views) = Default::default();
        let mut file = File { cursor: Cursor::new(bytes), is_version_4: false, points, elements, nodes, views };
        file.sections().map_err(|error| error.at(format_args!("at {}", file.cursor.place().trim())))?;
        require!(!file.views.is_empty(), "this is a mesh with no data: save the view together with its mesh");
        let names: Vec<&str> = file.views.iter().map(|view| view.0.as_str()).collect();
        let parts = self.parts_of_views(&names, |view| file.views[view].1.len())?;
        let steps: Vec<&Step> = parts.iter().map(|(pick, step)| &file.views[pick.array].1[*step]).collect();

        let array = |name: &str| Array { name: name.to_owned(), values: Vec::new(), is_on_cells: false };
        let (mut cells, mut arrays): (_, Vec<_>) =
            (Cells::default(), parts.iter().map(|own| array(names[own.0.array])).collect());
        let (mut seen, mut has_corners_only) = (HashSet::new(), false);
        // GetDP writes the mesh again before each view.
        for (tag, shape, place) in file.elements.iter().filter(|element| seen.insert(element.0)) {
            let mut nodes = &file.nodes[place.clone()];
            // A view need not reach over the whole mesh.
            if !steps.iter().all(|step| step.holds(*tag, nodes)) {
                continue;
            }
            if nodes.len() > shape.corners() && steps.iter().all(|step| step.nodes_of(*tag) == Some(shape.corners())) {
                (nodes, has_corners_only) = (&nodes[..shape.corners()], true);
            }
            self.budget.spend(nodes.len(), 3 + steps.iter().map(|step| step.width).sum::<usize>())?;
            cells.kinds.push((*shape, nodes.len()));
            for node in nodes {
                cells
                    .points
                    .push(*file.points.get(node).ok_or_else(|| Error::input(format!("there is no node {node}")))?);
            }
            steps
                .iter()
                .zip(&mut arrays)
                .try_for_each(|(step, array)| step.add_values(*tag, nodes, &mut array.values))?;
        }
        if has_corners_only {
            self.assumed.push("the cells are straight and linear, since only their corners have values".to_owned());
        }
        self.append_view(cells, &arrays, &parts)
    }
}

impl Step {
    fn holds(&self, element: usize, nodes: &[usize]) -> bool {
        let tags = if self.section == "NodeData" { nodes } else { &[element] };
        tags.iter().all(|tag| self.places.contains_key(tag))
    }

    /// How many nodes of an element that it holds have values, where each element has its own.
    fn nodes_of(&self, element: usize) -> Option<usize> {
        (self.section == "ElementNodeData").then(|| self.places[&element].len() / self.width)
    }

    /// Adds the values at each node of an element that it holds.
    fn add_values(&self, element: usize, nodes: &[usize], into: &mut Vec<f64>) -> Result<()> {
        let of = |tag: &usize| &self.values[self.places[tag].clone()];
        match self.section.as_str() {
            "NodeData" => into.extend(nodes.iter().flat_map(of)),
            "ElementData" => into.extend(nodes.iter().flat_map(|_| of(&element))),
            _ => {
                let (values, count) = (of(&element), nodes.len());
                require!(
                    values.len() == count * self.width,
                    "element {element} has not one value for each of its {count} nodes"
                );
                into.extend(values);
            }
        }
        Ok(())
    }
}

impl File<'_> {
    fn sections(&mut self) -> Result<()> {
        while let Some(line) = self.cursor.line() {
            let name = line.strip_prefix('$').filter(|name| name.len() < 40);
            let name =
                name.ok_or_else(|| Error::input(format!("expected a section, found `{}`", shortened(&line, 30))))?;
            match (name, self.is_version_4) {
                ("MeshFormat", _) => self.format()?,
                ("Nodes", true) => self.node_blocks()?,
                ("Nodes", false) => self.node_list()?,
                ("Elements", true) => self.element_blocks()?,
                ("Elements", false) => self.element_list()?,
                ("NodeData" | "ElementData" | "ElementNodeData", _) => self.data(name)?,
                _ => self.cursor.skip_section(name)?,
            }
            let end = format!("$End{name}");
            require!(self.cursor.line().as_ref() == Some(&end), "expected {end}: a count in the section is wrong");
        }
        Ok(())
    }

    fn format(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let (version, is_binary, size): (f64, u8, usize) = (cursor.word()?, cursor.word()?, cursor.word()?);
        self.is_version_4 = version == 4.1;
        require!(
            self.is_version_4 || (2.0..=2.2).contains(&version),
            "this is Gmsh format {version}: save it as 2.2 or 4.1"
        );
        if is_binary == 1 {
            require!(size == 8, "a data size of {size} is not supported");
            cursor.end_line();
            (cursor.is_binary, cursor.size_width) = (true, if self.is_version_4 { 8 } else { 4 });
            cursor.is_big_endian = cursor.int()? != 1;
        }
        Ok(())
    }

    fn node(&mut self, tag: usize) -> Result<()> {
        self.points.insert(tag, [self.cursor.real()?, self.cursor.real()?, self.cursor.real()?]);
        Ok(())
    }

    fn node_list(&mut self) -> Result<()> {
        let count: usize = self.cursor.word()?;
        self.cursor.end_line();
        (0..count).try_for_each(|_| self.cursor.size().and_then(|tag| self.node(tag)))
    }

    fn node_blocks(&mut self) -> Result<()> {
        for _ in 0..self.cursor.list(4, Cursor::size)?[0] {
            let (heading, count) = (self.cursor.list(3, Cursor::int)?, self.cursor.size()?);
            for tag in self.cursor.list(count, Cursor::size)? {
                self.node(tag)?;
                // The node's place on its curve or surface.
                self.cursor.list(if heading[2] == 0 { 0 } else { heading[0].clamp(0, 3) as usize }, Cursor::real)?;
            }
        }
        Ok(())
    }

    fn element(&mut self, tag: usize, code: usize) -> Result<()> {
        let (shape, count) = element_type(code)?;
        let nodes = self.cursor.list(count, Cursor::size)?;
        if let Some(shape) = shape {
            self.elements.push((tag, shape, self.nodes.len()..self.nodes.len() + count));
            self.nodes.extend(nodes);
        }
        Ok(())
    }

    fn element_list(&mut self) -> Result<()> {
        let mut left: usize = self.cursor.word()?;
        self.cursor.end_line();
        while left > 0 {
            // In binary, a heading gives the type and the number of tags of several elements.
            let heading = self.cursor.is_binary.then(|| self.cursor.list(3, Cursor::size)).transpose()?;
            let count = heading.as_ref().map_or(1, |heading| heading[1]);
            left = left.saturating_sub(count);
            for _ in 0..count {
                let tag = self.cursor.size()?;
                let (code, tags) = match &heading {
                    Some(heading) => (heading[0], heading[2]),
                    None => (self.cursor.size()?, self.cursor.size()?),
                };
                self.cursor.list(tags, Cursor::int)?;
                self.element(tag, code)?;
            }
        }
        Ok(())
    }

    fn element_blocks(&mut self) -> Result<()> {
        for _ in 0..self.cursor.list(4, Cursor::size)?[0] {
            let (heading, count) = (self.cursor.list(3, Cursor::int)?, self.cursor.size()?);
            (0..count).try_for_each(|_| self.cursor.size().and_then(|tag| self.element(tag, heading[2] as usize)))?;
        }
        Ok(())
    }

    /// Sections with the same name and step are the parts of that step.
    fn data(&mut self, section: &str) -> Result<()> {
        let cursor = &mut self.cursor;
        let count = cursor.word()?;
        let words =
            cursor.list(count, |cursor| cursor.line().ok_or_else(|| Error::input("the file ends too early")))?;
        cursor.word().and_then(|count| cursor.list(count, Cursor::word::<f64>))?;
        let tags = cursor.word().and_then(|count| cursor.list(count, Cursor::word::<i32>))?;
        let [number, width @ 1..=9, entries, ..] = tags[..] else {
            return Err(Error::input("the data must state its step, its one to nine components, and its length"));
        };
        cursor.end_line();

        let (name, width) = (words.first().map_or("", |name| name.trim_matches('"')), width as usize);
        let view = self.views.iter().position(|view| view.0 == name).unwrap_or_else(|| {
            self.views.push((name.to_owned(), Vec::new()));
            self.views.len() - 1
        });
        let steps = &mut self.views[view].1;
        let place = steps.iter().rposition(|step| step.number == number).unwrap_or_else(|| {
            steps.push(Step { number, section: section.to_owned(), width, places: HashMap::new(), values: Vec::new() });
            steps.len() - 1
        });
        let step = &mut steps[place];
        require!(step.section == section && step.width == width, "the parts of `{name}` hold it in different ways");
        for _ in 0..entries {
            let (tag, start) = (cursor.int()? as usize, step.values.len());
            let nodes = if section == "ElementNodeData" { cursor.int()?.max(0) as usize } else { 1 };
            step.values.extend(cursor.list(nodes * width, Cursor::real)?);
            step.places.insert(tag, start..step.values.len());
        }
        Ok(())
    }
}
