//! Gmsh meshes of a cross-section: formats 2.2 and 4.1, as text or binary, with their physical names.

pub mod cursor;
mod section;

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use crate::error::{ErrorExt, require};
use crate::interface::SectionMesh;
use crate::{Error, Result};
use cursor::Cursor;
use section::{Builder, Shape};

const MOST_NODES: usize = 10_000_000;
const MOST_ELEMENTS: usize = 4_000_000;

struct Parser<'b> {
    cursor: Cursor<'b>,
    is_version_4: bool,
    /// The physical groups of each entity, by its dimension and tag.
    entities: HashMap<(i32, i32), Vec<i32>>,
    mesh: Builder,
}

impl SectionMesh {
    /// Reads a Gmsh file of format 2.2 or 4.1, as text or binary. Its physical groups name the surfaces and curves.
    ///
    /// # Errors
    /// The file cannot be read, is damaged, or holds no flat mesh of triangles or quadrangles.
    pub fn read_gmsh(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        read(&name, &std::fs::read(path).map_err(|cause| Error::input(format!("cannot read {name}: {cause}")))?)
    }

    /// The same, from the contents of such a file. Messages call it `name`.
    ///
    /// # Errors
    /// The contents are damaged, or hold no flat mesh of triangles or quadrangles.
    pub fn from_gmsh(name: &str, contents: &[u8]) -> Result<Self> {
        read(name, contents)
    }
}

pub fn read(name: &str, bytes: &[u8]) -> Result<SectionMesh> {
    let bytes = &without_byte_order_mark(bytes);
    let mut parser =
        Parser { cursor: Cursor::new(bytes), is_version_4: false, entities: HashMap::new(), mesh: Builder::default() };
    parser.sections().map_err(|error| error.at(format_args!("{name}:{}", parser.cursor.place())))?;
    parser.mesh.finish(name).map_err(|error| error.at(name))
}

/// An editor may have saved a text file with a mark, or as UTF-16.
fn without_byte_order_mark(bytes: &[u8]) -> Cow<'_, [u8]> {
    let decoded = |text: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = text.as_chunks().0.iter().copied().map(unit).collect();
        Cow::Owned(String::from_utf16_lossy(&units).into_bytes())
    };
    match bytes {
        [0xFF, 0xFE, text @ ..] => decoded(text, u16::from_le_bytes),
        [0xFE, 0xFF, text @ ..] => decoded(text, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, text @ ..] | text => Cow::Borrowed(text),
    }
}

fn within_limit(what: &str, count: usize, most: usize) -> Result<usize> {
    require!(count <= most, "the mesh has {count} {what}, and the limit is {most}");
    Ok(count)
}

impl Parser<'_> {
    fn sections(&mut self) -> Result<()> {
        let mut has_format = false;
        while let Some(line) = self.cursor.line() {
            let name = line
                .strip_prefix('$')
                .filter(|name| name.len() < 40 && (has_format || ["MeshFormat", "Comments"].contains(name)));
            let name = name
                .ok_or_else(|| Error::input("expected a section of a Gmsh file, the first of which is $MeshFormat"))?;
            match (name, self.is_version_4) {
                ("MeshFormat", _) => self.format()?,
                ("PhysicalNames", _) => self.physical_names()?,
                ("Entities", true) => self.entities()?,
                ("PartitionedEntities", _) => return Err(Error::input("the mesh is partitioned: save it whole")),
                ("Nodes", true) => self.node_blocks()?,
                ("Nodes" | "ParametricNodes", false) => self.node_list(name == "ParametricNodes")?,
                ("Elements", true) => self.element_blocks()?,
                ("Elements", false) => self.element_list()?,
                _ => self.cursor.skip_section(name)?,
            }
            has_format |= name == "MeshFormat";
            require!(
                self.cursor.line() == Some(format!("$End{name}")),
                "expected $End{name}: a count in the section is wrong"
            );
        }
        require!(has_format, "the file is empty");
        Ok(())
    }

    fn format(&mut self) -> Result<()> {
        let (version, file_type, data_size): (f64, u8, usize) =
            (self.cursor.word()?, self.cursor.word()?, self.cursor.word()?);
        self.is_version_4 = version == 4.1;
        require!(
            self.is_version_4 || (2.0..=2.2).contains(&version),
            "this is Gmsh format {version}: save it as 2.2 or 4.1"
        );
        if file_type == 1 {
            require!(
                data_size == 8 || (data_size == 4 && self.is_version_4),
                "a data size of {data_size} is not supported"
            );
            self.cursor.end_line();
            (self.cursor.is_binary, self.cursor.size_width) = (true, if self.is_version_4 { data_size } else { 4 });
            let one = self.cursor.int()?;
            require!(one == 1 || one.swap_bytes() == 1, "the binary data is damaged, perhaps by a change of line ends");
            self.cursor.is_big_endian = one != 1;
        }
        Ok(())
    }

    fn physical_names(&mut self) -> Result<()> {
        for _ in 0..self.cursor.word::<usize>()? {
            let group = (self.cursor.word()?, self.cursor.word()?);
            self.mesh.names.insert(group, self.cursor.line().unwrap_or_default().trim_matches('"').to_owned());
        }
        Ok(())
    }

    fn entities(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let counted = |cursor: &mut Cursor| cursor.size().and_then(|count| cursor.list(count, Cursor::int));
        for (count, dimension) in cursor.list(4, Cursor::size)?.into_iter().zip(0..) {
            for _ in 0..count {
                let tag = cursor.int()?;
                cursor.list(if dimension == 0 { 3 } else { 6 }, Cursor::real)?;
                self.entities.insert((dimension, tag), counted(cursor)?);
                if dimension > 0 {
                    counted(cursor)?;
                }
            }
        }
        Ok(())
    }

    fn node(&mut self, tag: usize) -> Result<()> {
        self.mesh.node(tag, [self.cursor.real()?, self.cursor.real()?, self.cursor.real()?])
    }

    fn node_list(&mut self, is_parametric: bool) -> Result<()> {
        let count = within_limit("nodes", self.cursor.word()?, MOST_NODES)?;
        self.cursor.end_line();
        for _ in 0..count {
            self.cursor.size().and_then(|tag| self.node(tag))?;
            if is_parametric {
                // The dimension and the tag of the node's entity, then its place on that curve or surface.
                let (dimension, _) = (self.cursor.int()?, self.cursor.int()?);
                self.cursor.list(if matches!(dimension, 1 | 2) { dimension as usize } else { 0 }, Cursor::real)?;
            }
        }
        Ok(())
    }

    fn node_blocks(&mut self) -> Result<()> {
        let heading = self.cursor.list(4, Cursor::size)?;
        let mut left = within_limit("nodes", heading[1], MOST_NODES)?;
        for _ in 0..heading[0] {
            let (dimension, _, is_parametric, count) =
                (self.cursor.int()?, self.cursor.int()?, self.cursor.int()? != 0, self.cursor.size()?);
            left = left
                .checked_sub(count)
                .ok_or_else(|| Error::input("there are more nodes than the section's heading says"))?;
            for tag in self.cursor.list(count, Cursor::size)? {
                self.node(tag)?;
                self.cursor.list(if is_parametric { dimension.clamp(0, 3) as usize } else { 0 }, Cursor::real)?;
            }
        }
        Ok(())
    }

    fn element(&mut self, shape: Shape, groups: &[i32]) -> Result<()> {
        self.mesh.element(shape, &self.cursor.list(shape.nodes, Cursor::size)?, groups)
    }

    fn element_list(&mut self) -> Result<()> {
        let mut left = within_limit("elements", self.cursor.word()?, MOST_ELEMENTS)?;
        self.cursor.end_line();
        while left > 0 {
            // In binary, a heading gives the type and the number of tags of several elements.
            let heading = self.cursor.is_binary.then(|| self.cursor.list(3, Cursor::size)).transpose()?;
            let count = heading.as_ref().map_or(1, |heading| heading[1]);
            left = left
                .checked_sub(count)
                .ok_or_else(|| Error::input("there are more elements than the section's heading says"))?;
            for _ in 0..count {
                self.cursor.size()?;
                let (code, tags) = match &heading {
                    Some(heading) => (heading[0], heading[2]),
                    None => (self.cursor.size()?, self.cursor.size()?),
                };
                let tags = self.cursor.list(tags, Cursor::int)?;
                self.element(Shape::of(code)?, &tags[..tags.len().min(1)])?;
            }
        }
        Ok(())
    }

    fn element_blocks(&mut self) -> Result<()> {
        let heading = self.cursor.list(4, Cursor::size)?;
        let mut left = within_limit("elements", heading[1], MOST_ELEMENTS)?;
        for _ in 0..heading[0] {
            let (entity, code, count) =
                ((self.cursor.int()?, self.cursor.int()?), self.cursor.int()?, self.cursor.size()?);
            left = left
                .checked_sub(count)
                .ok_or_else(|| Error::input("there are more elements than the section's heading says"))?;
            let (shape, groups) = (Shape::of(code as usize)?, self.entities.get(&entity).cloned().unwrap_or_default());
            for _ in 0..count {
                self.cursor.size()?;
                self.element(shape, &groups)?;
            }
        }
        Ok(())
    }
}
