"""Every key of a dam's file: its symbol, its names, its range and any fixed default."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...base.language import mark
from ..structure_kind import Dimension
from .tables import CREEP_SOILS, FOUNDATIONS


class Number(NamedTuple):
    symbol: str
    title: str  # marked
    headers: str  # Japanese, with spaces between
    low: float
    high: float
    default: float | None = None  # some others follow from the height or the foundation


class Word(NamedTuple):
    title: str  # marked
    headers: str
    words: Mapping[str, str]


REQUIRED = ("height_m", "crest_width_m", "upstream_slope", "downstream_slope")

# fmt: off
NUMBERS = {  # no-tr
    # The body and its spillway
    "height_m": Number("H", mark("Dam height (m)"), "えん堤高 堰堤高 堤高", 0.5, 100),
    "crest_width_m": Number("b1", mark("Crest width (m)"), "天端幅 水通し天端幅", 0.3, 30),
    "upstream_slope": Number(
        "m", mark("Upstream slope, m of 1:m"), "上流のり勾配 上流法勾配 上流勾配", 0, 3),
    "downstream_slope": Number(
        "n", mark("Downstream slope, n of 1:n"), "下流のり勾配 下流法勾配 下流勾配", 0, 3),
    "spillway_width_m": Number(
        "B1", mark("Spillway's bottom width (m)"), "水通し幅 水通し底幅", 0.3, 500),
    "spillway_height_m": Number(
        "H3", mark("Spillway's height (m)"), "水通し高 水通しの高さ 袖高", 0.1, 30),
    "spillway_side_slope": Number("m2", mark("Spillway's side slope"), "袖小口勾配", 0, 3, 0.5),
    # The flood
    "overflow_depth_m": Number("h3", mark("Design depth (m)"), "設計水深 越流水深", 0.01, 30),
    "discharge_m3_s": Number(
        "Q", mark("Discharge with sediment (m³/s)"), "設計流量 土砂含有流量 対象流量", 0.01, 2e4),
    "clear_discharge_m3_s": Number(
        "Qp", mark("Clear-water discharge (m³/s)"), "清水流量 清水の対象流量", 0.01, 2e4),
    "catchment_km2": Number("A", mark("Catchment area (km²)"), "流域面積", 0.001, 1000),
    "daily_rain_mm": Number("P24", mark("24-hour rainfall (mm)"), "24時間雨量 日雨量", 20, 2000),
    "tailwater_depth_m": Number("h2", mark("Tailwater depth (m)"), "下流側水深", 0, 100, 0),
    # The debris flow
    "bed_slope": Number("tanθ0", mark("Stream's bed slope"), "渓床勾配 現渓床勾配", 1e-4, 1),
    "deposit_slope": Number("tanθp", mark("Planned deposit slope"), "計画堆砂勾配", 1e-4, 1),
    "boulder_size_m": Number("D95", mark("Largest boulder (m)"), "最大礫径", 0.01, 10),
    "debris_volume_m3": Number(
        "Vdqp", mark("Sediment in one surge (m³)"), "1波の土砂量 流出土砂量", 10, 1e7),
    "debris_discharge_m3_s": Number(
        "Qsp", mark("Debris flow's peak discharge (m³/s)"), "土石流ピーク流量", 0.1, 1e5),
    "stream_width_m": Number("Bd", mark("Stream's bottom width (m)"), "渓床幅", 0.3, 500),
    "stream_side_slope": Number("md", mark("Stream's side slope"), "渓岸勾配", 0, 10, 0),
    "debris_depth_m": Number("h", mark("Debris flow's depth (m)"), "土石流水深", 0.05, 30),
    "debris_speed_m_s": Number("U", mark("Debris flow's speed (m/s)"), "土石流流速", 0.1, 40),
    "debris_unit_weight_kn_m3": Number(
        "γd", mark("Debris flow's unit weight (kN/m³)"), "土石流単位体積重量", 11, 26),
    # The ground
    "friction_coefficient": Number("f", mark("Base's friction coefficient"), "摩擦係数", 0.1, 1.5),
    "shear_strength_kpa": Number(
        "τ0", mark("Ground's shear strength (kPa)"), "せん断強度 剪断強度", 0, 1e4),
    "allowable_bearing_kpa": Number("qa", mark("Allowable bearing (kPa)"), "許容支持力", 10, 2e4),
    "cutoff_depth_m": Number("d", mark("Cutoff's depth (m)"), "止水壁長 止水矢板長", 0, 100, 0),
    "cutoff_offset_m": Number(
        "xd", mark("Cutoff's distance from the heel (m)"), "止水壁位置", 0, 500),
    "apron_length_m": Number(
        "La", mark("Watertight apron's length (m)"), "水叩き長 水叩長", 0, 500, 0),
    "k_cm_s": Number("k", mark("Ground's permeability (cm/s)"), "透水係数", 1e-9, 1e3),
    "grain_size_mm": Number("dg", mark("Ground's grain size (mm)"), "粒径 粒子の直径", 1e-3, 300),
    "porosity": Number("ne", mark("Ground's effective porosity"), "有効空隙率", 0.02, 0.7, 0.15),
    "bligh_ratio": Number("Cc", mark("Required Bligh's ratio"), "ブライのクリープ比", 1, 30),
    "lane_ratio": Number("Cw", mark("Required Lane's ratio"), "レーンのクリープ比", 1, 15),
    # The non-overflow section
    "wing_upstream_slope": Number(
        "m′", mark("Non-overflow upstream slope"), "非越流部上流のり勾配 非越流部上流法勾配", 0, 3),
    "wing_downstream_slope": Number(
        "n′", mark("Non-overflow downstream slope"), "非越流部下流のり勾配 非越流部下流法勾配",
        0, 3),
    "wing_friction_coefficient": Number(
        "f′", mark("Non-overflow friction coefficient"), "非越流部摩擦係数", 0.1, 1.5),
    "wing_shear_strength_kpa": Number(
        "τ0′", mark("Non-overflow shear strength (kPa)"), "非越流部せん断強度", 0, 1e4),
    "wing_allowable_bearing_kpa": Number(
        "qa′", mark("Non-overflow allowable bearing (kPa)"), "非越流部許容支持力", 10, 2e4),
    "wing_tension_kpa": Number(
        "σta", mark("Tension allowed in a reinforced wing (kPa)"), "許容引張応力度", 0, 100, 0),
    # Constants of the loads
    "concrete_unit_weight_kn_m3": Number(
        "Wc", mark("Concrete's unit weight (kN/m³)"), "コンクリート単位体積重量", 15, 30, 22.56),
    "water_unit_weight_kn_m3": Number(
        "Wo", mark("Water's unit weight (kN/m³)"), "流水の単位体積重量", 9.8, 20),
    "silt_depth_m": Number("he", mark("Silt's depth (m)"), "堆砂深", 0, 100),
    "silt_unit_weight_kn_m3": Number(
        "Ws", mark("Silt's bulk unit weight (kN/m³)"), "堆砂見掛単位体積重量", 12, 24),
    "silt_porosity": Number("ν", mark("Silt's porosity"), "堆砂空隙率", 0.1, 0.6, 0.3),
    "silt_phi_deg": Number("φs", mark("Silt's friction angle (°)"), "堆砂の内部摩擦角", 0, 45),
    "earth_pressure_coefficient": Number(
        "Ce", mark("Silt's pressure coefficient"), "土圧係数", 0.15, 1, 0.3),
    "uplift_coefficient": Number("μ", mark("Uplift coefficient"), "揚圧力係数", 0.3, 1),
    "seismic_coefficient": Number("K", mark("Seismic coefficient"), "設計震度", 0.05, 0.5, 0.12),
    "force_coefficient": Number("α", mark("Debris force's coefficient"), "流体力係数", 0.5, 5, 1),
    # Constants of the flows
    "weir_coefficient": Number("C", mark("Weir coefficient"), "流量係数", 0.4, 0.7, 0.6),
    "sediment_factor": Number(
        "Q/Qp", mark("Factor for sediment in the flood"), "土砂含有の割増率", 1, 5, 1.5),
    "runoff_coefficient": Number("Kf", mark("Peak runoff coefficient"), "流出係数", 0.2, 1, 0.85),
    "arrival_coefficient": Number(
        "Kp", mark("Coefficient of the flood's arrival time"), "洪水到達時間係数", 40, 400, 120),
    "debris_roughness": Number("Kn", mark("Debris flow's roughness"), "粗度係数", 0.02, 0.3, 0.1),
    "debris_peak_ratio": Number(
        "Qsp/ΣQ", mark("Peak discharge over the surge's volume (1/s)"), "ピーク流量係数",
        0.001, 0.1, 0.01),
    "grain_density_kg_m3": Number(
        "σ", mark("Grains' density (kg/m³)"), "礫の密度", 2100, 3200, 2600),
    "mud_density_kg_m3": Number(
        "ρ", mark("Muddy water's density (kg/m³)"), "泥水の密度", 1000, 1600, 1200),
    "bed_phi_deg": Number(
        "φ", mark("Bed deposits' friction angle (°)"), "渓床堆積土砂の内部摩擦角", 20, 50, 35),
    "bed_concentration": Number(
        "C*", mark("Bed deposits' concentration"), "渓床堆積土砂の容積濃度", 0.4, 0.8, 0.6),
    # Limits
    "sliding_factor": Number("Fs", mark("Required factor against sliding"), "滑動安全率", 1, 10),
    "concrete_compression_kpa": Number(
        "σca", mark("Concrete's allowable compression (kPa)"), "許容圧縮応力度", 500, 2e4, 4000),
    "concrete_shear_kpa": Number(
        "τc", mark("Concrete's shear strength (kPa)"), "コンクリートせん断強度", 50, 5000, 500),
    "crest_limit_m": Number("b1,min", mark("Narrowest crest allowed (m)"), "最小天端幅", 1, 10, 3),
    "bedload_speed_m_s": Number(
        "Ub", mark("Speed at which sediment starts to move (m/s)"), "土砂流送開始流速", 0.1, 20),
}
# fmt: on

YES_NO = {"yes": mark("Yes"), "no": mark("No")}
_GROUNDS = {code: each.title for code, each in FOUNDATIONS.items()}
WORDS = {
    "foundation": Word(mark("Ground under the base"), "基礎地盤 地盤区分", _GROUNDS),
    "creep_soil": Word(
        mark("Soil for the creep ratios"),
        "基礎の構成材料",
        {code: each.title for code, each in CREEP_SOILS.items()},
    ),
    "debris_flow": Word(mark("Debris flows reach the dam"), "土石流区間 土石流対策", YES_NO),
    "flood_depth_only": Word(mark("The flood alone sets the depth"), "洪水流量のみで設計", YES_NO),
    "crest_protected": Word(mark("The crest is cushioned or reinforced"), "天端保護", YES_NO),
    "wing_foundation": Word(
        mark("Ground under the non-overflow base"), "非越流部基礎地盤", _GROUNDS
    ),
    "hydrodynamic": Word(
        mark("Formula for the water in an earthquake"),
        "地震時動水圧の式",
        {"zangar": mark("Zangar's formula"), "westergaard": mark("Westergaard's formula")},
    ),
    "piping_method": Word(
        mark("Method for piping"),
        "パイピング照査法",
        {
            "both": mark("Both methods"),
            "creep": mark("Creep ratios"),
            "justin": mark("Critical speed"),
        },
    ),
}

_NUMBERS = [
    Dimension(key, each.title, key in REQUIRED, headers=tuple(each.headers.split()))
    for key, each in NUMBERS.items()
]
_WORDS = [
    Dimension(key, each.title, False, each.words, tuple(each.headers.split()))
    for key, each in WORDS.items()
]
# In a template, what most dams need comes first.
DIMENSIONS = (*_NUMBERS[:4], *_WORDS[:3], *_NUMBERS[4:], *_WORDS[3:])
