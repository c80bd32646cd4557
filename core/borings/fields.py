"""The fields of the tables of borings and of default soils."""

from dataclasses import replace

from ..base.language import mark
from ..base.terms import term_titles
from ..io import units as u
from ..io.field import YES_NO, Field, number_field
from ..section.fields import (
    COHESION,
    D10,
    D50,
    D70,
    FINES,
    FRICTION,
    N_VALUE,
    PERMEABILITY,
    PLASTICITY,
    UNIT_WEIGHT,
)
from .log import SOIL_CLASSES

MAX_DEPTH_M = 5000.0

# fmt: off
BORING_ID = Field(  # no-tr
    "boring_id",
    "ボーリング名 ボーリング番号 ボーリングID ボーリングNo 孔番 孔番号 孔名 boring boring_no"
    " boring_name borehole borehole_id hole_id | 地点名 id",
    label=mark("Boring name"))
LON = Field(  # no-tr
    "lon", "経度 東経 longitude lng long", u.POSITION, (-180, 180), mark("Longitude"))
LAT = Field("lat", "緯度 北緯 latitude", u.POSITION, (-90, 90), mark("Latitude"))
COLLAR = Field(  # no-tr
    "ground_z_m",
    "孔口標高 地盤高 地盤標高 ground_z ground_level ground_elevation collar collar_elevation"
    " | 標高 elevation",
    u.LEVEL, (-999, 9000), mark("Collar level (m)"))
WATER_DEPTH = Field(
    "water_depth_m", "孔内水位 地下水位深度 水位深度 地下水深度 water_depth",
    u.DEPTH, (-50, MAX_DEPTH_M), mark("Depth to water (m)"))
ANGLE = Field("angle_deg", "", None, (-360, 360), mark("Angle from the vertical (°)"), float)
DRILLED = number_field("depth_m", mark("Drilled length (m)"))
FILE = Field("file", label=mark("Source file"))
SOURCE_FILE = replace(FILE, key="source_file")
WARNINGS = Field("warnings", label=mark("Warnings"))

# Of a layer.
PART = Field("part", "部位 堤体基礎 堤体基礎地盤 | 区分")
BOTTOM_DEPTH = Field(  # no-tr
    "bottom_depth_m", "下端深度 層下端深度 下限深度 bottom_depth | 深度 深さ depth",
    u.DEPTH, (float("-inf"), MAX_DEPTH_M), mark("Bottom depth (m)"))
SOIL = Field(  # no-tr
    "soil", "土質区分 土質 土質分類 soil_type soil_class | 土質名 現場土質名 soil_name class",
    label=mark("Soil class"), codes=term_titles(SOIL_CLASSES))
# Landforms, and other features with a name, are read by the same headers.
NAME = Field(
    "name", "名称 名前 | 地形分類名 地形分類 地形名 地形 分類名 土質名 現場土質名 landform",
    label=mark("Soil name as logged"))
INFERRED = Field("inferred", label=mark("Soil class is inferred"), stored=bool, codes=YES_NO)

LAYER_CONSTANTS = (
    N_VALUE, PERMEABILITY, UNIT_WEIGHT, replace(COHESION, limits=(0, 2000)), FRICTION,
    FINES, D50, D10, PLASTICITY, D70)
# fmt: on

REQUIRED = (BORING_ID, LON, LAT, COLLAR, BOTTOM_DEPTH, SOIL)
BORING_FIELDS = (*REQUIRED, NAME, *LAYER_CONSTANTS, WATER_DEPTH, ANGLE, INFERRED, SOURCE_FILE)
