#!/usr/bin/env python3
"""Writes the guard of the released Rust interface: code that uses every public item of a checkout as an outside crate would.

  released_api.py CHECKOUT

Run it on a checkout of a new release. It replaces the files of app/tests/released/api, and never belongs in a change that
is meant to pass them. It reads rustdoc's JSON, whose format may differ under another Rust than 1.95.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any
TARGET: Path = Path(__file__).resolve().parent.parent / "app/tests/released/api"
CRATES: list[str] = ["mapdata", "traffic", "radio", "protocols", "sim", "study", "planner", "report", "resources"]
# The types and traits of other crates that the guard has in scope. An item's other types are left to inference.
FOREIGN: set[str] = {
    "Arc", "AsRef", "BTreeMap", "Box", "Cell", "Clone", "ControlFlow", "Copy", "Cow", "Debug", "Default", "Display",
    "DoubleEndedIterator", "Duration", "Eq", "ExactSizeIterator", "Fn", "FnMut", "FnOnce", "FromStr", "Hash", "Into",
    "IntoIterator", "Iterator", "Option", "Ord", "PartialEq", "PartialOrd", "Path", "PathBuf", "Range", "RangeInclusive",
    "Read", "Send", "Serialize", "Sized", "String", "Sync", "ToString", "Vec",
}
RENAMED: dict[str, str] = {
    "core::result::Result": "Result", "std::io::error::Result": "std::io::Result", "std::io::error::Error": "std::io::Error",
}
DERIVED: list[str] = [
    "Clone", "Copy", "Debug", "Default", "Display", "FromStr", "Hash", "PartialEq", "Eq", "PartialOrd", "Ord", "Serialize",
    "Deserialize", "Send", "Sync",
]
ELIDED: re.Pattern[str] = re.compile(r"&(?!')|'_")


class Unnameable(Exception):
    """A type that an outside crate can use but cannot write down."""


class Crate:
    """One crate's JSON, and the lines that use it."""

    def __init__(self, name: str, folder: Path, public: dict[str, str]) -> None:
        document = json.loads((folder / f"streetlink_{name}.json").read_text(encoding="utf-8"))
        self.index: dict[str, Json] = document["index"]
        self.definitions: dict[str, Json] = document["paths"]
        self.items: list[tuple[str, Json]] = sorted(self.walk(self.index[str(document["root"])], name), key=lambda pair: pair[0])
        # From where a type is defined to where it is exported, for all crates.
        self.public: dict[str, str] = public
        for path, item in self.items:
            public.setdefault(self.definition(item["id"]), path)
        self.own_type: str = ""

    def definition(self, item_id: int) -> str:
        return "::".join(self.definitions.get(str(item_id), {"path": []})["path"])

    def members(self, ids: list[int | None]) -> list[Json]:
        return [self.index[str(member)] for member in ids if str(member) in self.index]

    def walk(self, module: Json, path: str) -> Iterator[tuple[str, Json]]:
        for item in self.members(module["inner"]["module"]["items"]):
            name, use = item["name"], item["inner"].get("use")
            if use:
                name, item = use["name"], self.index.get(str(use["id"]), item)
            if "module" in item["inner"]:
                yield from self.walk(item, path if use and use["is_glob"] else f"{path}::{name}")
            else:
                yield f"{path}::{name}", item

    def path(self, path: Json) -> str:
        definition = self.definition(path["id"])
        last = definition.split("::")[-1]
        name = self.public.get(definition) or RENAMED.get(definition)
        if not name and (last not in FOREIGN or definition.startswith("streetlink")):
            raise Unnameable
        match path["args"]:
            case {"angle_bracketed": {"args": arguments, "constraints": constraints}} if arguments or constraints:
                parts = [argument.get("lifetime") or self.type(argument["type"]) for argument in arguments]
                parts += [one["name"] + self.binding(one["binding"]) for one in constraints]
                return f"{name or last}<{', '.join(parts)}>"
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return f"{last}({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")
        return name or last

    def binding(self, binding: Json) -> str:
        return f" = {self.type(binding['equality']['type'])}" if "equality" in binding else f": {self.bounds(binding['constraint'])}"

    def bounds(self, bounds: list[Json]) -> str:
        kept = [bound for bound in bounds if "use" not in bound]
        return " + ".join(bound.get("outlives") or self.path(bound["trait_bound"]["trait"]) for bound in kept)

    def type(self, written: Json) -> str:
        match written:
            case {"primitive": name} | {"generic": name}:
                return self.own_type if name == "Self" else str(name)
            case {"resolved_path": path}:
                return self.path(path)
            case {"borrowed_ref": {"lifetime": lifetime, "is_mutable": is_mutable, "type": inner}}:
                return f"&{lifetime + ' ' if lifetime else ''}{'mut ' * is_mutable}{self.type(inner)}"
            case {"tuple": parts}:
                return f"({', '.join(map(self.type, parts))})"
            case {"slice": inner}:
                return f"[{self.type(inner)}]"
            case {"array": {"type": inner, "len": length}}:
                return f"[{self.type(inner)}; {length}]"
            case {"impl_trait": bounds}:
                return f"impl {self.bounds(bounds)}"
            case {"dyn_trait": {"traits": traits}}:
                names = " + ".join(self.path(one["trait"]) for one in traits)
                return f"(dyn {names})" if len(traits) > 1 else f"dyn {names}"
            case {"qualified_path": {"name": name, "self_type": {"generic": _} as owner}}:
                return f"{self.type(owner)}::{name}"
        raise Unnameable

    def type_or(self, written: Json, fallback: str = "") -> str:
        try:
            return self.type(written)
        except Unnameable:
            return fallback

    def parameters(self, *all_generics: Json) -> str:
        parts = []
        for parameter in (one for generics in all_generics for one in generics["params"]):
            kind = parameter["kind"].get("type", {"bounds": [], "is_synthetic": False})
            if "const" in parameter["kind"]:
                parts.append(f"const {parameter['name']}: usize")
            elif not kind["is_synthetic"]:
                parts.append(": ".join(filter(None, [parameter["name"], self.bounds(kind["bounds"])])))
        return f"<{', '.join(sorted(parts, key=lambda part: part[0] != chr(39)))}>" if parts else ""

    def use(self, path: str, parameters: str, inputs: list[Json], output: str, body: str) -> str:
        """A function of these `inputs`, which stand for the `{}` of its `body`."""
        types = [self.type_or(written) for written in inputs]
        declared = ", ".join(f"{chr(97 + number)}: {written}" for number, written in enumerate(types) if written)
        body = body.format(*(chr(97 + number) if written else "any()" for number, written in enumerate(types)))
        name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|::", "_", path.split("::", 1)[1]).lower()
        return f"fn {name}{parameters}({declared}) " + (f"-> {output} {{ {body} }}" if output else f"{{ _ = {body}; }}")

    def call(self, path: str, callee: str, function: Json, *outer: Json) -> str:
        inputs = [written for _, written in function["sig"]["inputs"]]
        output = self.type_or(function["sig"]["output"])
        named = [one["name"] for one in function["generics"]["params"] if one["kind"].get("type", {}).get("is_synthetic") is False]
        body = callee + (f"::<{', '.join(named)}>" if named else "") + f"({', '.join('{}' for _ in inputs)})"
        # What a method lends, it lends from its receiver. A free function has to say so.
        if inputs and function["sig"]["inputs"][0][0] == "self" and "borrowed_ref" in inputs[0] and ELIDED.search(output):
            inputs[0] = {"borrowed_ref": inputs[0]["borrowed_ref"] | {"lifetime": "'own"}}
            output = ELIDED.sub(lambda found: "&'own " if found[0] == "&" else "'own", output)
            outer = ({"params": [{"name": "'own", "kind": {}}]}, *outer)
        return self.use(path, self.parameters(*outer, function["generics"]), inputs, output, body)

    def lines_of_type(self, path: str, inner: Json) -> Iterator[str]:
        names = ", ".join(parameter["name"] for parameter in inner["generics"]["params"])
        own, parameters = f"{path}<{names}>" if names else path, self.parameters(inner["generics"])
        kind = inner.get("kind") if isinstance(inner.get("kind"), dict) else {}
        for field in self.members(kind.get("plain", {}).get("fields", kind.get("tuple", []))):
            output = self.type_or(field["inner"]["struct_field"])
            head = self.use(f"{path}::field_{field['name']}", parameters, [], output, f"a.{field['name']}")
            yield head.replace("() ", f"(a: {own}) ", 1)
        for variant in self.members(inner.get("variants", [])):
            shape = variant["inner"]["variant"]["kind"]
            fields = [] if shape == "plain" else self.members(shape.get("tuple") or shape["struct"]["fields"])
            values = ", ".join("{}" if "tuple" in shape else f"{field['name']}: {{}}" for field in fields)
            body = f"{path}::{variant['name']}" + ("" if not fields else f"({values})" if "tuple" in shape else f" {{{{ {values} }}}}")
            yield self.use(f"{path}::as_{variant['name']}", parameters, [one["inner"]["struct_field"] for one in fields], own, body)
        blocks = [block["inner"]["impl"] for block in self.members(inner["impls"])]
        for block in (block for block in blocks if not block["trait"]):
            self.own_type = self.type(block["for"])
            yield from self.lines_of_members(path, path, block["items"], block["generics"])
        traits = {self.definition(one["trait"]["id"]) for one in blocks if one["trait"] and not one["is_negative"] and not one["blanket_impl"]}
        held = [name.replace("Deserialize", "DeserializeOwned") for name in DERIVED if any(one.endswith(f"::{name}") for one in traits)]
        held += sorted(self.public[one] for one in traits if one in self.public)
        if held and not names:
            yield f"implements!({path}: {' + '.join(held)});"

    def lines_of_members(self, path: str, owner: str, ids: list[int | None], generics: Json) -> Iterator[str]:
        for member in self.members(ids):
            name, inner = member["name"], member["inner"]
            if "function" in inner:
                yield self.call(f"{path}::{name}", f"{owner}::{name}", inner["function"], generics)
            elif "assoc_const" in inner:
                output = self.type_or(inner["assoc_const"]["type"])
                yield self.use(f"{path}::const_{name}", self.parameters(generics), [], forever(output), f"{owner}::{name}")

    def lines(self) -> Iterator[str]:
        for path, item in self.items:
            match item["inner"]:
                case {"function": function}:
                    yield self.call(path.replace("::", "::call_", 1), path, function)
                case {"constant": {"type": written}}:
                    yield self.use(path.replace("::", "::const_", 1), "", [], forever(self.type_or(written)), path)
                case {"struct": inner} | {"enum": inner}:
                    yield f"\nuse {path} as _;"
                    yield from self.lines_of_type(path, inner)
                    yield ""
                case {"trait": inner}:
                    self.own_type = "T"
                    bound = {"trait_bound": {"trait": {"id": item["id"], "args": None}}}
                    generics = {"params": [{"name": "T", "kind": {"type": {"bounds": [bound], "is_synthetic": False}}}]}
                    yield from ["", *self.lines_of_members(path, "T", inner["items"], generics), ""]
                case _:
                    yield f"use {path} as _;"


def forever(written: str) -> str:
    """The type of a constant, whose references last as long as the program."""
    return ELIDED.sub("&'static ", written)


def main(checkout: str) -> None:
    commit = subprocess.check_output(["git", "rev-parse", "--short", "HEAD"], cwd=checkout, text=True).strip()
    with tempfile.TemporaryDirectory() as scratch:
        unstable = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json", "CARGO_TARGET_DIR": scratch}
        packages = [f"--package=streetlink-{name}" for name in CRATES]
        subprocess.run(["cargo", "doc", "--locked", "--no-deps", *packages], cwd=checkout, env=os.environ | unstable, check=True)
        write(Path(scratch) / "doc", commit)


def write(folder: Path, commit: str) -> None:
    public: dict[str, str] = {"glam::f64::dvec2::DVec2": "mapdata::Point"}
    for name, crate in [(name, Crate(name, folder, public)) for name in CRATES]:
        head = f"//! What streetlink-{name} released at commit {commit}, as scripts/released_api.py writes it.\n\nuse super::*;\n\n"
        text = re.sub(r"\n{3,}", "\n\n", head + "\n".join(crate.lines())).rstrip() + "\n"
        (TARGET / f"{name}_crate.rs").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    main(sys.argv[1])
