"""The earthquake check of a section: the three stages of 河川堤防の耐震点検マニュアル."""

from __future__ import annotations

from dataclasses import replace

from ...base.verdicts import ERROR
from ...errors import InputError
from ...section.keys import Keys
from ...section.model import Section
from ..findings import Outcome
from ..open_questions import shows_little_land
from .column_keys import crest_column, validate_soil
from .criteria import SEISMIC
from .edits import with_edits
from .inputs import Inputs, Levels, land_level_z_m, read_inputs
from .questions import on_short_land, run_stages
from .settings import SeismicSettings
from .stages import stage
from .treatment import Treatment

KEY = "seismic"


def validate(section: Section) -> None:
    """Raise InputError if the section's seismic keys are invalid."""
    if asked(section):
        _inputs(section)
        Treatment.of(section)
        for soil in section.soils:
            validate_soil(soil)


def check_seismic(section: Section, settings: SeismicSettings) -> Outcome:
    """Take a section through as many of the three stages as it needs."""
    try:
        inputs = _inputs(section)
        cut = inputs.columns is not None
        if not cut and section.layers:
            inputs = replace(inputs, columns=(crest_column(section),))
        elif inputs.columns:
            columns, edits = with_edits(inputs.columns, section)
            inputs = replace(inputs, columns=tuple(columns), edits=tuple(edits))
        treatment = Treatment.of(section)
        levels = _levels(section)
        outcome = run_stages(inputs, levels, settings, treatment)
        # Along a river, the toe was found in more ground than the section holds.
        if not cut and stage(outcome.findings) == "exempt" and shows_little_land(section):
            return on_short_land(outcome, inputs, levels, settings, treatment)
        return outcome
    except InputError as error:
        return Outcome(tuple(each.without_verdict(ERROR, str(error)) for each in SEISMIC))


def asked(section: Section) -> bool:
    """Whether the section has a `seismic` object."""
    return section.inputs_of(KEY) is not None


def _inputs(section: Section) -> Inputs:
    given = section.inputs_of(KEY) if asked(section) else {}
    inputs = read_inputs(Keys(given, KEY), section.crest_z_m)
    return replace(
        inputs,
        # An old channel or a scour pit beside the levee is no place for an exemption.
        landform="" if section.caution_landform else inputs.landform,
        no_soils=inputs.no_soils or section.no_data,
    )


def _levels(section: Section) -> Levels:
    toe_z_m = section.landside_toe_z_m
    return Levels(
        section.crest_z_m,
        section.riverside_toe_z_m,
        toe_z_m,
        land_level_z_m(section.surface_xz_m, section.landside_toe_x_m, toe_z_m),
        section.initial_water_table_z_m,
        float(section.river_t_h_z_m[0, 1]),
    )
