"""Finds the places in the solvers' source where a physics fault can be planted."""

import hashlib
import re
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import tree_sitter_rust
from tree_sitter import Language, Node, Parser

# Each kind wraps an expression in a call of fault.rs, with this last argument.
KINDS = {
    "sign": ("scaled", ", -1.0"),
    "dropped term": ("scaled", ", 0.0"),
    "factor 2": ("scaled", ", 2.0"),
    "rms for peak": ("scaled", ", std::f64::consts::FRAC_1_SQRT_2"),
    "lower order": ("lowered", ""),
}
# The folders in crates/ that hold the solvers, and the exact solutions that judge them.
FOLDERS = ("solvers/src", "exact/src/series", "exact/src/solutions", "core/src/numerics")
FAMILIES = ("eddy_currents", "lines", "machines", "signals")
# Pictures and warnings are no result that `verify` judges.
NOT_A_RESULT = re.compile(r"\b(Chart|Field|Quantity|Picture|wants_pictures)\b|\.warn\(")
DRAWS = re.compile(r"^record\s*\.(charts|fields|warn)|^let (mut )?\w+ = (Chart|Field|Quantity)::")
ORDERED = re.compile(r"(\.powi|GaussRule::new)$")


@dataclass(frozen=True)
class Site:
    path: str
    start: int
    end: int
    line: int
    kind: str
    text: str
    occurrence: int
    """Among the sites of this file with the same kind and text."""

    @property
    def group(self) -> str:
        """The model, or `exact`, `fem`, `magnetism` or `numerics`."""
        _, crate, _, folder, *rest = Path(self.path).parts
        if crate == "exact":
            return crate
        return rest[0] if folder in FAMILIES else folder

    @property
    def identity(self) -> tuple[str, str, str, int]:
        """What edits elsewhere leave alone."""
        return self.path, self.kind, self.text, self.occurrence

    def rank(self, seed: int) -> bytes:
        """A seeded order."""
        return hashlib.sha256(repr((seed, *self.identity)).encode()).digest()


def text_of(node: Node | None) -> str:
    return " ".join((node.text or b"").decode().split()) if node else ""


def is_left_out(node: Node) -> bool:
    if node.type == "function_item":
        signature = text_of(node).removesuffix(text_of(node.child_by_field_name("body")))
        name = text_of(node.child_by_field_name("name"))
        return "const fn" in signature or name.startswith("warn") or bool(NOT_A_RESULT.search(signature))
    if node.type == "if_expression":
        body = node.child_by_field_name("consequence")
        only_warns = body is not None and body.named_child_count == 1 and text_of(body).startswith("{ record.warn(")
        condition = text_of(node.child_by_field_name("condition"))
        return only_warns or bool(re.match(r"record\.wants_pictures($| &&)", condition))
    if node.type in ("expression_statement", "let_declaration"):
        return bool(DRAWS.search(text_of(node)))
    is_tests = node.type == "mod_item" and text_of(node.child_by_field_name("name")) == "tests"
    return is_tests or node.type in ("const_item", "static_item", "array_type", "type_arguments")


def not_physics(root: Path) -> dict[str, set[str]]:
    """The names in not-physics.toml, by path."""
    names: dict[str, set[str]] = defaultdict(set)
    for table in tomllib.loads(Path(__file__).with_name("not-physics.toml").read_text()).values():
        for path, listed in table.items():
            if not (root / "crates" / path).is_file():
                raise FileNotFoundError(f"not-physics.toml lists crates/{path}, which does not exist")
            names[f"crates/{path}"].update(listed)
    return names


def targets(node: Node, listed: set[str], function: str = "") -> Iterator[tuple[str, Node]]:
    """`listed` holds the functions, and the `function.variable`s, that are passed over."""
    name = ""
    if node.type == "function_item":
        name = function = text_of(node.child_by_field_name("name"))
    elif node.type == "let_declaration":
        name = f"{function}.{text_of(node.child_by_field_name('pattern'))}"
    if name in listed or is_left_out(node):
        return
    operator, right = text_of(node.child_by_field_name("operator")), node.child_by_field_name("right")
    if node.type in ("binary_expression", "compound_assignment_expr") and right:
        if operator in ("+", "-", "+=", "-="):
            yield from (("sign", right), ("dropped term", right))
        elif operator in ("*", "/"):
            yield from (("factor 2", node), ("rms for peak", node))
    arguments = node.child_by_field_name("arguments")
    if arguments and arguments.named_children and ORDERED.search(text_of(node.child_by_field_name("function"))):
        yield "lower order", arguments.named_children[0]
    for child in node.named_children:
        yield from targets(child, listed, function)


def find(root: Path, everywhere: bool) -> list[Site]:
    parser = Parser(Language(tree_sitter_rust.language()))
    listed = {} if everywhere else not_physics(root)
    sites = []
    for folder in FOLDERS:
        for path in sorted((root / "crates" / folder).rglob("*.rs")):
            if path.stem in ("tests", "maps", "charts", "pictures", "export"):
                continue
            seen: Counter[tuple[str, str]] = Counter()
            name = path.relative_to(root).as_posix()
            for kind, node in targets(parser.parse(path.read_bytes()).root_node, listed.get(name, set())):
                text, line = text_of(node), node.start_point[0] + 1
                sites.append(Site(name, node.start_byte, node.end_byte, line, kind, text, seen[kind, text]))
                seen[kind, text] += 1
    return sites


def plant(source: bytes, numbered: list[tuple[int, Site]]) -> tuple[bytes, dict[int, range]]:
    """The source with each site wrapped, and the bytes that each wrapper then spans."""
    marks = []
    for number, site in numbered:
        function, last_argument = KINDS[site.kind]
        marks.append((site.start, 1, -site.end, number, f"fieldproof_core::fault::{function}({number}, "))
        marks.append((site.end, 0, -site.start, -number, f"{last_argument})"))
    planted, copied = b"", 0
    spans: dict[int, range] = {}
    for position, opens, _, number, text in sorted(marks):
        planted += source[copied:position]
        start = len(planted) if opens else spans[abs(number)].start
        planted += text.encode()
        spans[abs(number)], copied = range(start, len(planted)), position
    return planted + source[copied:], spans
