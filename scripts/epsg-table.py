#!/usr/bin/python3
"""Writes src/geo/epsg-table.ts from PROJ's database. It needs GDAL's Python bindings.

The lists of definitions on npm have no axis order, and for many datums name a grid file in place of
a shift.
"""
import functools
import math
import os
import re
import sqlite3
from pathlib import Path

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
osr.UseExceptions()
paths = [os.path.join(folder, "proj.db") for folder in osr.GetPROJSearchPaths()]
db = sqlite3.connect(next(filter(os.path.exists, paths)))

# The projections that proj4 computes as PROJ does.
PROJECTIONS = """aea aeqd bonne cass cea col_urban eck6 eqc eqdc eqearth gnom krovak labrd laea lcc
longlat merc mill moll nzmg omerc poly robin sinu somerc stere sterea tmerc utm vandg""".split()
# WGS 84, and ETRS89, which is all that some shifts lead to.
TARGETS = "(4326, 4258)"
POSITION_VECTOR, COORDINATE_FRAME = (9603, 9606), (9607, 9636)
AUTHALIC_RADIUS = 6371007.181
ARC_SECOND = math.pi / 648000
DATUM_KEYS = ("ellps", "a", "b", "rf", "R", "pm")
DROPPED_KEYS = ("datum", "towgs84", "nadgrids", "geoidgrids", "geoid_crs", "vunits", "vto_meter",
                "no_defs", "wktext", "R_A")
DEFAULTS = ("x_0=0", "y_0=0", "units=m")


def overlap(a, b):
    """The area that two boxes share, in square degrees."""
    def east(box):
        return box[2] + (360 if box[2] < box[0] else 0)
    width = sum(max(0, min(east(a), east(b) + turn) - max(a[0], b[0] + turn))
                for turn in (-360, 0, 360))
    return width * max(0, min(a[3], b[3]) - max(a[1], b[1]))


def fold(name):
    return re.sub(r"^d_|[^a-z0-9]", "", name.lower())


def datum_names():
    """The code of a geographic CRS for each name that WKT has for a datum."""
    rows = db.execute(
        """SELECT d.name, alt_name, c.code FROM geodetic_crs c
           JOIN geodetic_datum d ON d.auth_name = datum_auth_name AND d.code = datum_code
           LEFT JOIN alias_name a ON table_name = 'geodetic_datum' AND source = 'ESRI'
             AND a.auth_name = d.auth_name AND a.code = d.code
           WHERE c.type = 'geographic 2D' AND c.auth_name IN ('EPSG', 'ESRI')
           ORDER BY c.deprecated DESC, c.auth_name DESC, c.code DESC""")
    return {fold(name): code for *names, code in rows for name in names if name}


DATUM_NAMES = datum_names()


@functools.cache
def shifts_of(code):
    """The Helmert shifts from a geographic CRS, as (box, accuracy, parameters)."""
    from_greenwich = db.execute(
        """SELECT target_crs_code FROM other_transformation WHERE method_code = 9601
           AND source_crs_code = ?""", (code,)).fetchall()
    if from_greenwich:
        return [shift for (other,) in from_greenwich for shift in shifts_of(other)]
    rows = db.execute(
        f"""SELECT west_lon, south_lat, east_lon, north_lat, accuracy, method_code, tx, ty, tz,
              rx, ry, rz, scale_difference, px, py, pz, t.conv_factor, r.conv_factor, s.conv_factor
            FROM helmert_transformation_table h
            JOIN usage u ON object_table_name = 'helmert_transformation'
              AND object_auth_name = h.auth_name AND object_code = h.code
            JOIN extent e ON e.auth_name = extent_auth_name AND e.code = extent_code
            JOIN unit_of_measure t ON t.code = translation_uom_code
            LEFT JOIN unit_of_measure r ON r.code = rotation_uom_code
            LEFT JOIN unit_of_measure s ON s.code = scale_difference_uom_code
            WHERE source_crs_code = ? AND NOT h.deprecated
              AND h.auth_name = source_crs_auth_name AND target_crs_code IN {TARGETS}
              AND method_code IN {POSITION_VECTOR + COORDINATE_FRAME}
            ORDER BY h.code DESC""", (code,))
    shifts = []
    for *box, accuracy, method, tx, ty, tz, rx, ry, rz, scale, x, y, z, metre, radian, unity in rows:
        values = [value * metre for value in (tx, ty, tz)]
        if rx is not None:
            sign = -1 if method in COORDINATE_FRAME else 1
            rx, ry, rz = (sign * value * radian for value in (rx, ry, rz))
            scale *= unity
            if x is not None:
                # Molodensky-Badekas turns and scales about a point other than the earth's centre.
                turned = x - rz * y + ry * z, y + rz * x - rx * z, z - ry * x + rx * y
                values = [value + pivot - (1 + scale) * moved
                          for value, pivot, moved in zip(values, (x, y, z), turned)]
            values += [rx / ARC_SECOND, ry / ARC_SECOND, rz / ARC_SECOND, scale * 1e6]
        parameters = ",".join(f"{value + 0:.9g}" for value in values)
        shifts.append((box, 999 if accuracy is None else accuracy, parameters))
    return shifts


def best_shift(crs, area):
    """Of the shifts that cover about as much of the area as any does, the most exact."""
    by_name = DATUM_NAMES.get(fold(crs.GetAttrValue("DATUM") or ""))
    shifts = shifts_of(crs.GetAuthorityCode("GEOGCS")) or shifts_of(by_name)
    most = max((overlap(area, box) for box, _, _ in shifts), default=0)
    wide = [shift for shift in shifts if overlap(area, shift[0]) >= 0.9 * most]
    # A datum that may count as WGS 84 does, as it does for files and services in degrees.
    return min(wide, key=lambda shift: (shift[2] != "0,0,0", shift[1]))[2] if wide else None


def define(authority, code):
    """A CRS as (projection, datum, area, is north first), or None if proj4 can't compute it."""
    crs = osr.SpatialReference()
    try:
        crs.SetFromUserInput(f"{authority}:{code}")
        use = crs.GetAreaOfUse()
        crs.StripVertical()
        crs.DemoteTo2D(None)
        terms = [term[1:] for term in crs.ExportToProj4().split()]
    except RuntimeError:
        return None
    method = terms[0][len("proj="):] if terms else None
    if not use or method not in PROJECTIONS or "guam" in terms or "hyperbolic" in terms:
        return None
    directions = {crs.GetAxisOrientation(None, axis) for axis in (0, 1)}
    if osr.OAO_West in directions and not any(term.startswith("axis=") for term in terms):
        return None
    area = use.west_lon_degree, use.south_lat_degree, use.east_lon_degree, use.north_lat_degree
    datum = [term for term in terms if term.split("=")[0] in DATUM_KEYS]
    projection = [term for term in terms if term not in DEFAULTS
                  and term.split("=")[0] not in DATUM_KEYS + DROPPED_KEYS]
    if any(term.startswith("datum=") for term in terms):
        datum.append(f"a={crs.GetSemiMajor():.12g} rf={crs.GetInvFlattening():.12g}")
    shift = "nadgrids=@null" not in terms and best_shift(crs, area)
    if shift:
        datum.append(f"towgs84={shift}")
    # PROJ computes these on a sphere, and proj4 would not, or on another.
    if "R_A" in terms:
        datum = [f"R={AUTHALIC_RADIUS}"]
    elif method == "eqc":
        datum = [f"R={crs.GetSemiMajor():.12g}"]
    if crs.IsGeographic() and crs.GetAngularUnitsName() == "grad":
        projection.append("units=grad")
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    is_north_first = crs.GetDataAxisToSRSAxisMapping()[0] == 2
    box = ",".join(f"{value:g}" for value in area)
    return " ".join(projection)[len("proj="):], " ".join(datum), box, is_north_first


systems = {}
for authority, code in db.execute(
        """SELECT auth_name, code FROM crs_view WHERE auth_name IN ('EPSG', 'ESRI')
           AND type IN ('projected', 'geographic 2D', 'geographic 3D', 'compound')
           ORDER BY auth_name""").fetchall():
    if code not in systems:
        systems[code] = define(authority, code)
systems = {code: system for code, system in sorted(systems.items()) if system}

lists = [sorted({system[part] for system in systems.values()}) for part in range(3)]
places = [{item: at for at, item in enumerate(items)} for items in lists]
rows = [",".join([str(code), *(f"{places[part][system[part]]:x}" for part in range(3))])
        + (",n" if system[3] else "") for code, system in systems.items()]
names = [f"{name},{code}" for name, code in sorted(DATUM_NAMES.items()) if code in systems]
version = dict(db.execute("SELECT * FROM metadata"))


def constant(comment, name, items):
    lines = "\n".join(items)
    return f"\n/** {comment} */\nexport const {name}: string = `{lines}`;\n"


Path(__file__, "../../src/geo/epsg-table.ts").resolve().write_text(
    "// Written by scripts/epsg-table.py. Each list has an item on each line.\n"
    f"/*! Derived from the EPSG Dataset {version['EPSG.VERSION']}, which IOGP owns "
    "(https://epsg.org/terms-of-use.html),\n"
    f" * and from Esri's codes, as PROJ {version['PROJ.VERSION']} has them. */\n"
    + constant("A code, its places in the next three lists in hex, and `n` if north comes first.",
               "SYSTEMS", rows)
    + constant("PROJ strings with no plus signs, from after `proj=`.", "PROJECTIONS", lists[0])
    + constant("The rest of those strings.", "DATUMS", lists[1])
    + constant("West, south, east and north, in degrees.", "AREAS", lists[2])
    + constant("A datum's name in small letters and digits, and the code of a CRS that has it.",
               "DATUM_NAMES", names))
print(f"{len(systems)} systems")
