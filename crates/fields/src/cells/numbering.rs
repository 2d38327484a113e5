//! The orders in which VTK and Gmsh list a cell's nodes: corners, then edges, then faces, then the inside.

use super::element::Shape;

/// A node's coordinates in the reference cell, times the order.
pub(super) type Node = [i32; 3];

const TRIANGLE_EDGES: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

/// The edges and faces of a tetrahedron, each from the corner at which its nodes start.
struct TetrahedronOrder {
    edges: [[usize; 2]; 6],
    faces: [[usize; 3]; 4],
}

const VTK_TETRAHEDRON: TetrahedronOrder = TetrahedronOrder {
    edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
    faces: [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]],
};
const GMSH_TETRAHEDRON: TetrahedronOrder = TetrahedronOrder {
    edges: [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
    faces: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]],
};

/// As in VTK 9.
pub(super) fn vtk(shape: Shape, order: i32) -> Vec<Node> {
    let corners = corners(shape, order);
    let with_faces = |edges: &[[usize; 2]], triangles: &[[usize; 3]], quadrangles: &[[usize; 3]]| {
        let mut nodes = outline(&corners, edges, order);
        for (face, is_triangle) in triangles.iter().map(|f| (f, true)).chain(quadrangles.iter().map(|f| (f, false))) {
            nodes.extend(rows(face.map(|k| corners[k]), order, is_triangle));
        }
        nodes
    };
    let inside = |is_triangle| {
        let layer = move |k| rows([[0, 0, k], [order, 0, k], [0, order, k]], order, is_triangle);
        (1..order).flat_map(layer).collect::<Vec<_>>()
    };
    match shape {
        Shape::Triangle => triangle(&corners, order),
        Shape::Tetrahedron => tetrahedron(&corners, order, &VTK_TETRAHEDRON),
        Shape::Quadrangle => with_faces(&[[0, 1], [1, 2], [3, 2], [0, 3]], &[], &[[0, 1, 3]]),
        Shape::Hexahedron => {
            let edges =
                [[0, 1], [1, 2], [3, 2], [0, 3], [4, 5], [5, 6], [7, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
            let faces = [[0, 3, 4], [1, 2, 5], [0, 1, 4], [3, 2, 7], [0, 1, 3], [4, 5, 7]];
            [with_faces(&edges, &[], &faces), inside(false)].concat()
        }
        Shape::Wedge => {
            let edges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]];
            [with_faces(&edges, &[[0, 1, 2], [3, 4, 5]], &[[0, 1, 3], [1, 2, 4], [2, 0, 5]]), inside(true)].concat()
        }
    }
}

/// Of a prism above the second order, some nodes are left out.
pub(super) fn gmsh(shape: Shape, order: i32) -> Vec<Node> {
    let corners = corners(shape, order);
    match shape {
        Shape::Triangle => triangle(&corners, order),
        Shape::Tetrahedron => tetrahedron(&corners, order, &GMSH_TETRAHEDRON),
        Shape::Quadrangle => quadrangle(&corners, order),
        Shape::Hexahedron => hexahedron(&corners, order),
        Shape::Wedge => {
            let edges = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]];
            let faces = [[0, 1, 3], [0, 3, 2], [1, 2, 4]].map(|face| rows(face.map(|k| corners[k]), order, false));
            [outline(&corners, &edges, order), faces.concat()].concat()
        }
    }
}

fn corners(shape: Shape, order: i32) -> Vec<Node> {
    let base: &[[i32; 2]] = match shape {
        Shape::Quadrangle | Shape::Hexahedron => &[[0, 0], [order, 0], [order, order], [0, order]],
        _ => &[[0, 0], [order, 0], [0, order]],
    };
    let layers = [0, order].into_iter().flat_map(|k| base.iter().map(move |&[i, j]| [i, j, k]));
    layers.take(shape.corners()).collect()
}

/// `start`, moved by `steps` of the distance between two nodes towards `end`.
fn moved(node: Node, [start, end]: [Node; 2], steps: i32, order: i32) -> Node {
    [0, 1, 2].map(|axis| node[axis] + steps * (end[axis] - start[axis]) / order)
}

/// The corners and the nodes inside the edges. A cell of order 0 is one node.
fn outline(corners: &[Node], edges: &[[usize; 2]], order: i32) -> Vec<Node> {
    let along = |&[a, b]: &[usize; 2]| (1..order).map(move |k| moved(corners[a], [corners[a], corners[b]], k, order));
    corners
        .iter()
        .copied()
        .take(if order == 0 { 1 } else { corners.len() })
        .chain(edges.iter().flat_map(along))
        .collect()
}

/// The nodes inside a face, in rows along its first edge.
fn rows([origin, first, second]: [Node; 3], order: i32, is_triangle: bool) -> Vec<Node> {
    let row = |j: i32| {
        let start = moved(origin, [origin, second], j, order);
        (1..if is_triangle { order - j } else { order }).map(move |i| moved(start, [origin, first], i, order))
    };
    (1..order).flat_map(row).collect()
}

/// The corners of the next cell inwards, whose order is lower by `loss`. Those that share an edge are `neighbours`.
fn inner(corners: &[Node], order: i32, loss: i32, neighbours: impl Fn(usize, usize) -> bool) -> Option<Vec<Node>> {
    let inwards = |(k, &corner): (usize, &Node)| {
        let others = (0..corners.len()).filter(|other| neighbours(k, *other));
        others.fold(corner, |node, other| moved(node, [corner, corners[other]], 1, order))
    };
    (order >= loss).then(|| corners.iter().enumerate().map(inwards).collect())
}

fn inside_triangle(corners: &[Node], order: i32) -> Vec<Node> {
    inner(corners, order, 3, |_, _| true).map_or_else(Vec::new, |corners| triangle(&corners, order - 3))
}

fn triangle(corners: &[Node], order: i32) -> Vec<Node> {
    [outline(corners, &TRIANGLE_EDGES, order), inside_triangle(corners, order)].concat()
}

fn tetrahedron(corners: &[Node], order: i32, listed: &TetrahedronOrder) -> Vec<Node> {
    let faces = listed.faces.map(|face| inside_triangle(&face.map(|k| corners[k]), order));
    let inside = inner(corners, order, 4, |_, _| true).map(|corners| tetrahedron(&corners, order - 4, listed));
    [outline(corners, &listed.edges, order), faces.concat(), inside.unwrap_or_default()].concat()
}

fn inside_quadrangle(corners: &[Node], order: i32) -> Vec<Node> {
    inner(corners, order, 2, |a, b| (a + b) % 2 == 1).map_or_else(Vec::new, |corners| quadrangle(&corners, order - 2))
}

fn quadrangle(corners: &[Node], order: i32) -> Vec<Node> {
    [outline(corners, &[[0, 1], [1, 2], [2, 3], [3, 0]], order), inside_quadrangle(corners, order)].concat()
}

fn hexahedron(corners: &[Node], order: i32) -> Vec<Node> {
    let edges = [[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]];
    let faces = [[0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7]];
    let faces = faces.map(|face| inside_quadrangle(&face.map(|k| corners[k]), order));
    let inside = inner(corners, order, 2, |a, b| edges.contains(&[a.min(b), a.max(b)]));
    let inside = inside.map(|corners| hexahedron(&corners, order - 2));
    [outline(corners, &edges, order), faces.concat(), inside.unwrap_or_default()].concat()
}
