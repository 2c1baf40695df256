"""Lists the public names of the Python package and of the Fortran module, and the installed files.

Both languages are written in one notation, a name to a line: `Plan.evaluate(momenta, *, engine=None)` for
what can be called, and `Plan.dipoles` for anything else. Run as a program, this file lists the Python names.
"""

import enum
import inspect
import re
from pathlib import Path
from typing import NamedTuple

from baselines import output_of

# The package alone makes these, so their constructors are private.
MADE_BY_THE_PACKAGE = [
    "DeviceArray",
    "DipoleOutputs",
    "Events",
    "Histogram",
    "OperatorOutputs",
    "Result",
    "Totals",
]
PROTOCOLS = [
    "__array__",
    "__call__",
    "__cuda_array_interface__",
    "__dlpack__",
    "__dlpack_device__",
    "__enter__",
    "__exit__",
    "__getitem__",
    "__iter__",
    "__len__",
]
COMPONENTS = ["dipolar_library", "dipolar_development", "dipolar_command", "dipolar_manual"]


def choices(name, annotation):
    """A line for each string of a Literal."""
    literals = " ".join(re.findall(r"Literal\[.*?\]", str(annotation)))
    return [f"{name} may be {choice}" for choice in re.findall(r"'([\w-]+)'", literals)]


def python_function(name, function):
    signature = inspect.signature(function)
    kept = [parameter for parameter in signature.parameters.values() if parameter.name != "self"]
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in kept])
    yield f"{name}{bare}"
    for parameter in kept:
        yield from choices(f"{name} {parameter.name}", parameter.annotation)


def python_class(name, kind):
    yield name
    if issubclass(kind, enum.Enum):
        yield from (f"{name}.{member.name} is {member.value}" for member in kind)
    elif issubclass(kind, BaseException):
        yield from (f"{name} is a {base.__name__}" for base in kind.__mro__[1:-3])
    elif name not in MADE_BY_THE_PACKAGE and not issubclass(kind, dict):
        yield from python_function(name, kind.__init__)
    for base in kind.__mro__:
        if not base.__module__.startswith("dipolar."):
            continue
        annotations = inspect.get_annotations(base)
        assigned = re.findall(r"\bself\.(\w+)(?::[^=\n]*)? = ", inspect.getsource(base))
        for member in {*vars(base), *annotations, *assigned}:
            if member.startswith("_") and member not in PROTOCOLS:
                continue
            value = getattr(kind, member, None)
            if inspect.isfunction(value) or inspect.ismethod(value):
                yield from python_function(f"{name}.{member}", value)
            else:
                yield f"{name}.{member}"
                yield from choices(f"{name}.{member}", annotations.get(member))


def python_names(package):
    lines = {"__version__"} & set(vars(package))
    for name in package.__all__:
        value = getattr(package, name)
        lines.update((python_class if inspect.isclass(value) else python_function)(name, value))
    return sorted(lines)


def entities(declaration):
    """The names after the `::` of a Fortran declaration."""
    listed = re.sub(r"\([^()]*(\([^()]*\)[^()]*)*\)|\[.*?\]", "", declaration.partition("::")[2])
    return re.findall(r"(?:^|,)\s*(\w+)", listed)


def fortran_arguments(text, procedure):
    found = re.search(rf"(subroutine|function) {procedure}\((.*?)\)(.*?)end \1", text, re.DOTALL)
    optional = [name for line in re.findall(r", optional.*", found[3]) for name in entities(line)]
    return [f"{name}=absent" if name in optional else name for name in re.findall(r"\w+", found[2])]


def fortran_type(name, body, text):
    components, _, bindings = body.partition("\ncontains\n")
    for line in components.partition("\nprivate\n")[0].splitlines():
        if "private" not in line:
            yield from (f"{name}%{component}" for component in entities(line))
    for kind, listed in re.findall(r"^(generic|procedure) :: (.*)", bindings, re.MULTILINE):
        for binding in [listed] if kind == "generic" else listed.split(", "):
            public, *specifics = re.findall(r"\w+", binding)
            for procedure in specifics or [public]:
                yield f"{name}%{public}({', '.join(fortran_arguments(text, procedure)[1:])})"


def fortran_names(folder):
    """What `use dipolar` gives, according to the sources below `folder`."""
    modules = {}
    for file in folder.rglob("*.f90"):
        text = re.sub(r"&\s*", "", re.sub(r"!.*", "", file.read_text()))
        text = "\n".join(line.strip() for line in text.splitlines())
        modules.update(re.findall(r"^module (\w+)$(.*?)^end module", text, re.DOTALL | re.MULTILINE))
    lines = set()
    for module, only in re.findall(r"^use (\w+)(?:, only:(.*))?", modules["dipolar"], re.MULTILINE):
        text = modules[module]
        for name in re.findall(r"\w+", only) or re.findall(r"\bDIPOLAR_\w+", text):
            lines.add(name)
            if found := re.search(
                rf"^type(?!\()[^\n]*:: {name}$(.*?)^end type", text, re.DOTALL | re.MULTILINE
            ):
                lines.update(fortran_type(name, found[1], text))
            elif re.search(rf"(subroutine|function) {name}\(", text):
                lines.add(f"{name}({', '.join(fortran_arguments(text, name))})")
    return sorted(lines)


class Signature(NamedTuple):
    positional: list
    by_keyword: set
    defaults: dict
    variadic: set  # Of "*" and "**".

    @classmethod
    def parse(cls, text):
        found = cls([], set(), {}, set())
        is_positional = True
        for parameter in re.split(r", (?![^(]*\))", text) if text else []:
            stars, name, default = re.fullmatch(r"(\**)([\w/]*)(?:=(.*))?", parameter).groups()
            if stars:
                is_positional = False
                found.variadic.update([stars] if name else [])
            elif name == "/":
                found.by_keyword.clear()
            else:
                found.positional.extend([name] if is_positional else [])
                found.by_keyword.add(name)
                found.defaults[name] = default
        return found


def accepts(today, released):
    """Whether every call that fits the parameters `released` fits those of `today`, with the same meaning."""
    new, old = Signature.parse(today), Signature.parse(released)
    if len(new.positional) < len(old.positional) or not old.variadic <= new.variadic:
        return False
    if "*" in old.variadic and len(new.positional) > len(old.positional):
        return False
    heirs = {name: name for name in old.defaults} | dict(zip(old.positional, new.positional, strict=False))
    return (
        all(heirs[name] == name and name in new.by_keyword for name in old.by_keyword)
        and all(value in (None, new.defaults[heirs[name]]) for name, value in old.defaults.items())
        and all(value is not None or name in heirs.values() for name, value in new.defaults.items())
    )


def is_kept(line, today):
    """Whether `today` has a released line, or a signature that accepts all of its calls."""
    name, _, parameters = line.partition("(")
    heirs = [other.partition("(")[2] for other in today if other.startswith(f"{name}(")]
    return line in today or any(parameters and accepts(heir[:-1], parameters[:-1]) for heir in heirs)


def install(cmake, build, prefix):
    """Installs a build, and lists its files by component, but for the manual's pages and versioned names."""
    files = {}
    for component in COMPONENTS:
        # A user's own record of an installation may be in this file.
        manifest = Path(build, f"install_manifest_{component}.txt")
        record = manifest.read_bytes() if manifest.exists() else None
        output_of(cmake, "--install", build, "--component", component, "--prefix", prefix)
        manifest.unlink() if record is None else manifest.write_bytes(record)
        files = {path: component for path in prefix.rglob("*") if not path.is_dir()} | files
    libraries = next(prefix.rglob("libdipolar.a")).parent
    return sorted(
        f"{component} {Path(str(path).replace(str(libraries), str(prefix / 'lib'))).relative_to(prefix)}"
        for path, component in files.items()
        if not re.search(r"/share/doc/dipolar/docs/|\.so(\.\d+){3}$|Targets-\w+\.cmake$", str(path))
    )


if __name__ == "__main__":
    import dipolar

    print("\n".join(python_names(dipolar)))
