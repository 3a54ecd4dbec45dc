"""The library through ctypes, and Zinc as its judge."""

import ctypes
import os
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build"))


def c_argument(value):
    if isinstance(value, (str, Path)):
        return str(value).encode()
    if isinstance(value, (int, np.integer)):
        return ctypes.c_int64(value)
    if isinstance(value, float):
        return ctypes.c_double(value)
    return ctypes.c_void_p(value.ctypes.data) if isinstance(value, np.ndarray) else value


class Ours:
    """`ours.ex_write(document, path)` calls ensmap_ex_write. Handles last until the process ends."""

    def __init__(self):
        self.library = ctypes.CDLL(str(BUILD / "lib/libensmap.so"), os.RTLD_LAZY)
        self.library.ensmap_error_message.restype = ctypes.c_char_p
        self.context = self.new("context_create")

    def __getattr__(self, name):
        def call(*arguments):
            if getattr(self.library, "ensmap_" + name)(*map(c_argument, arguments)) != 0:
                raise RuntimeError(self.library.ensmap_error_message().decode())

        return call

    def new(self, name, *arguments):
        handle = ctypes.c_void_p()
        getattr(self, name)(*arguments, ctypes.byref(handle))
        return handle

    def lines(self, name, *arguments):
        text = ctypes.create_string_buffer(1 << 16)
        getattr(self, name)(*arguments, len(text), text, None)
        return text.value.decode().splitlines()

    def identifiers(self, name, *arguments):
        count, found = np.zeros(1, int), np.zeros(1 << 16, int)
        getattr(self, name)(*arguments, found.size, found, count)
        return found[: count[0]].tolist()

    def read(self, path):
        return self.new("ex_read", self.context, path)

    def figure(self, audit, name):
        value = np.zeros(1)
        self.audit_get_figure(audit, name, value)
        return value[0]

    def map_of_model(self, path):
        space, constraints = ctypes.c_void_p(), ctypes.c_void_p()
        self.model_read(self.context, path, None, ctypes.byref(space), ctypes.byref(constraints))
        return self.new("map_create", space, constraints)

    def parameters(self, nu):
        count = np.zeros(1, int)
        self.map_get_sizes(nu, None, count, None)
        return int(count[0])

    def random_field(self, nu, columns=1, seed=5):
        values = np.random.default_rng(seed).uniform(-1, 1, self.parameters(nu) * columns)
        return self.new("field_create", nu, columns, values.size, values)

    def evaluate(self, field, element, points):
        components = np.zeros(1, int)
        self.field_get_sizes(field, components, None, None, None, None)
        points, values = np.ascontiguousarray(points), np.zeros((len(points), components[0]))
        self.field_evaluate(
            field, 1, 1, np.array([element]), points.size, points, values.size, values, 0, None, 0, None
        )
        return values


class Zinc:
    """Files as Zinc reads them, which it must do without complaint."""

    def __init__(self, *paths, region="/"):
        from cmlibs.zinc.context import Context

        self.context = Context("judge")
        self.logger = self.context.getLogger()
        self.root = self.context.getDefaultRegion()
        for path in paths:
            assert self.root.readFile(str(path)) == 1, self.messages()
        assert self.messages() == []
        self.module = self.root.findSubregionAtPath(region).getFieldmodule()
        self.cache = self.module.createFieldcache()

    def messages(self):
        return [self.logger.getMessageTextAtIndex(k + 1) for k in range(self.logger.getNumberOfMessages())]

    @staticmethod
    def each(iterator):
        while (item := iterator.next()).isValid():
            yield item

    def elements(self, dimension):
        return list(self.each(self.module.findMeshByDimension(dimension).createElementiterator()))

    def fields(self):
        return [field for field in self.each(self.module.createFielditerator()) if field.isManaged()]

    def value(self, field):
        """At the cache's place; None where it is not defined."""
        status, value = field.evaluateReal(self.cache, field.getNumberOfComponents())
        return np.atleast_1d(value) if status == 1 else None

    def evaluate(self, name, element, points):
        """At points in our local coordinates, which turn two kinds of wedge."""
        turn = {element.SHAPE_TYPE_WEDGE23: 1, element.SHAPE_TYPE_WEDGE13: 2}.get(element.getShapeType(), 0)
        field, values = self.module.findFieldByName(name), []
        for point in points:
            assert self.cache.setMeshLocation(element, np.roll(point, turn).tolist()) == 1
            values.append(self.value(field))
        return None if values[0] is None else np.array(values)

    def difference(self, ours, field, name, elements):
        """The most by which a field of ours differs at random points, relative to its largest value."""
        random, worst, size = np.random.default_rng(1), 0, 0
        for number, element in enumerate(elements):
            points = random.uniform(0, 1, (4, element.getDimension()))
            boxes = (element.SHAPE_TYPE_LINE, element.SHAPE_TYPE_SQUARE, element.SHAPE_TYPE_CUBE)
            if element.getShapeType() not in boxes:
                points /= np.maximum(points.sum(axis=1, keepdims=True) * 1.01, 1)
            expected = self.evaluate(name, element, points)
            worst = np.max([worst, np.abs(ours.evaluate(field, number, points) - expected).max()])
            size = max(size, np.abs(expected).max())
        assert size > 0
        return worst / size

    def check_document(self, ours, document, region=None):
        """Compares every field in every dimension, and returns how many comparisons that took."""
        count = 0
        for dimension in (1, 2, 3):
            ours.ex_select(document, region, dimension, None)
            mesh = self.module.findMeshByDimension(dimension)
            for name in ours.lines("ex_get_field_names", document):
                elements = map(
                    mesh.findElementByIdentifier, ours.identifiers("ex_get_elements", document, name)
                )
                if elements := list(elements):
                    field = ours.new("ex_get_field", document, name, None)
                    assert self.difference(ours, field, name, elements) < 1e-12, (name, dimension)
                    count += 1
        ours.ex_select(document, region, 0, None)
        return count


@pytest.fixture(scope="session")
def ours():
    return Ours()


@pytest.fixture
def zinc():
    pytest.importorskip("cmlibs.zinc")
    return Zinc


@pytest.fixture
def files():
    return Path(__file__).parent / "files"
