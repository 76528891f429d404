"""Clauses of AS 3600 as pure functions, for a metre's width of slab or for a whole beam.

Lengths are in m, loads in kPa, strengths in MPa and steel in mm2/m, or for a beam's bars mm2, unless a string gives
another unit.
"""

from codecheck.as3600.anchorage import (
    compression_development_length,
    curtailment_extension,
    development_length,
    lap_length,
    required_cover,
)
from codecheck.as3600.beam_bending import beam_bending_strength, beam_minimum_steel, flange_width, restraint_spacing
from codecheck.as3600.beam_shear import (
    beam_shear_strength,
    cracking_torque,
    crushing_shear,
    fitment_spacing,
    minimum_fitments,
    torsion_strength,
    torsion_tension,
    web_strain,
)
from codecheck.as3600.bending import (
    bending_capacity,
    bending_factor,
    bending_strength,
    minimum_steel,
    steel_for_moment,
    stress_block,
)
from codecheck.as3600.coefficients import (
    edge_case,
    effective_span,
    flat_slab_moments,
    least_transfer_moment,
    one_way_moments,
    one_way_shears,
    panel_edge_loads,
    panel_moments,
    static_moment,
    yield_line_coefficients,
)
from codecheck.as3600.cracking import maximum_spacing, shrinkage_steel, steel_stress_limit
from codecheck.as3600.deflection import (
    cracked_section,
    cracking_moment,
    deflection_constant,
    effective_inertia,
    long_term_multiplier,
    panel_deflection,
    panel_load_share,
    span_inertia,
    span_to_depth_limit,
)
from codecheck.as3600.loading import needs_patterns, service_combinations, strength_combinations
from codecheck.as3600.materials import concrete_modulus, creep_coefficient, flexural_tensile_strength, shrinkage_strain
from codecheck.as3600.shear import concentrated_load_width, general_shear_capacity, shear_capacity, shear_depth

__all__ = [
    "beam_bending_strength",
    "beam_minimum_steel",
    "beam_shear_strength",
    "bending_capacity",
    "bending_factor",
    "bending_strength",
    "compression_development_length",
    "concentrated_load_width",
    "concrete_modulus",
    "cracked_section",
    "cracking_moment",
    "cracking_torque",
    "creep_coefficient",
    "crushing_shear",
    "curtailment_extension",
    "deflection_constant",
    "development_length",
    "edge_case",
    "effective_inertia",
    "effective_span",
    "fitment_spacing",
    "flange_width",
    "flat_slab_moments",
    "flexural_tensile_strength",
    "general_shear_capacity",
    "lap_length",
    "least_transfer_moment",
    "long_term_multiplier",
    "maximum_spacing",
    "minimum_fitments",
    "minimum_steel",
    "needs_patterns",
    "one_way_moments",
    "one_way_shears",
    "panel_deflection",
    "panel_edge_loads",
    "panel_load_share",
    "panel_moments",
    "required_cover",
    "restraint_spacing",
    "service_combinations",
    "shear_capacity",
    "shear_depth",
    "shrinkage_steel",
    "shrinkage_strain",
    "span_inertia",
    "span_to_depth_limit",
    "static_moment",
    "steel_for_moment",
    "steel_stress_limit",
    "strength_combinations",
    "stress_block",
    "torsion_strength",
    "torsion_tension",
    "web_strain",
    "yield_line_coefficients",
]
