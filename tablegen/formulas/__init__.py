"""Hydraulic formulas: plain functions in SI units, on scalars or arrays that broadcast.

An impossible argument raises `DomainError`, a `ValueError` that names it.
"""

from tablegen.formulas.arguments import DomainError
from tablegen.formulas.channels import bazin_channel, bazin_chezy, chezy_speed, foul_sewer_speed, storm_sewer_speed, strickler_speed
from tablegen.formulas.fittings import butterfly_valve, check_valve, combining_tee_branch, combining_tee_run, converging_cone, diverging_cone, dividing_tee_branch, dividing_tee_run, free_nozzle, gate_valve, pipe_exit, plug_valve, projecting_entrance, rounded_bend, rounded_entrance, sharp_bend, sharp_entrance, sudden_contraction, sudden_expansion
from tablegen.formulas.friction import aged_main_friction, blasius, flow_regime, friction_factor, laminar_friction, limiting_roughness, nikuradse
from tablegen.formulas.gas import renouard_end_pressure, renouard_friction, renouard_high, renouard_low
from tablegen.formulas.hammer import allievi_surge, celerity, michaud_surge, surge_head
from tablegen.formulas.kernel import colebrook
from tablegen.formulas.pipes import darcy, flow_for_loss, flow_units, hazen_williams_loss, head_loss, manning_loss, parallel_flow, parallel_flows, reynolds, velocity, velocity_head, vibert_diameter
from tablegen.formulas.sections import Section, circle_section, part_full_flow, part_full_radius, part_full_speed, rectangle_section, trapezium_section, triangle_section
from tablegen.formulas.weirs import bazin_coefficient, contracted_width, hegly_coefficient, sias_coefficient, weir_flow

__all__ = ['DomainError', 'Section', 'aged_main_friction', 'allievi_surge', 'bazin_channel', 'bazin_chezy', 'bazin_coefficient', 'blasius', 'butterfly_valve', 'celerity', 'check_valve', 'chezy_speed', 'circle_section', 'colebrook', 'combining_tee_branch', 'combining_tee_run', 'contracted_width', 'converging_cone', 'darcy', 'diverging_cone', 'dividing_tee_branch', 'dividing_tee_run', 'flow_for_loss', 'flow_regime', 'flow_units', 'foul_sewer_speed', 'free_nozzle', 'friction_factor', 'gate_valve', 'hazen_williams_loss', 'head_loss', 'hegly_coefficient', 'laminar_friction', 'limiting_roughness', 'manning_loss', 'michaud_surge', 'nikuradse', 'parallel_flow', 'parallel_flows', 'part_full_flow', 'part_full_radius', 'part_full_speed', 'pipe_exit', 'plug_valve', 'projecting_entrance', 'rectangle_section', 'renouard_end_pressure', 'renouard_friction', 'renouard_high', 'renouard_low', 'reynolds', 'rounded_bend', 'rounded_entrance', 'sharp_bend', 'sharp_entrance', 'sias_coefficient', 'storm_sewer_speed', 'strickler_speed', 'sudden_contraction', 'sudden_expansion', 'surge_head', 'trapezium_section', 'triangle_section', 'velocity', 'velocity_head', 'vibert_diameter', 'weir_flow']
