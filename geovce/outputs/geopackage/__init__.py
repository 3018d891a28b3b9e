"""Layers and tables as one GeoPackage, each with the style that QGIS gives it on opening."""

from geovce.outputs.geopackage.file import write_geopackage

__all__ = ["write_geopackage"]
