"""Dynare's keywords, by what they mean for the model. Any other statement is MATLAB."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These are read. Each of the first kind is followed by a list of names.
DECLARATIONS = words("var varexo parameters predetermined_variables varobs")
READ_BLOCKS = words("""
    model steady_state_model shocks initval endval verbatim
    estimated_params estimated_params_init estimated_params_bounds
""")

# These commands solve the model. The model that we read is the one in force at the first of them.
SIMULATING = words("""
    stoch_simul calib_smoother forecast conditional_forecast extended_path simul
    perfect_foresight_setup perfect_foresight_solver
    perfect_foresight_with_expectation_errors_setup perfect_foresight_with_expectation_errors_solver
""")
SOLVING = SIMULATING | words("estimation identification dynare_sensitivity sensitivity")

# These run the steady_state_model block, which may set parameters.
STEADYING = words("steady check resid model_diagnostics")

# These leave the model alone.
SKIPPED = STEADYING | words("""
    model_info model_local_variable external_function periods dsample data set_time unit_root_vars
    write_latex_dynamic_model write_latex_static_model write_latex_original_model
    write_latex_steady_state_model write_latex_definitions write_latex_parameter_table
    write_latex_prior_table collect_latex_files print_bytecode_dynamic_model
    print_bytecode_static_model rplot dynatype dynasave save_params_and_steady_state
    shock_decomposition realtime_shock_decomposition plot_shock_decomposition
    initial_condition_decomposition squeeze_shock_decomposition plot_conditional_forecast
    prior_function posterior_function model_comparison generate_trace_plots bvar_density
    bvar_forecast histval_file smoother2histval osr_params varexobs
""")
SKIPPED_BLOCKS = words("""
    histval mshocks conditional_forecast_paths shock_groups init2shocks moment_calibration
    irf_calibration matched_moments generate_irfs epilogue filter_initial_state optim_weights
    osr_params_bounds svar_identification
""")

# Refused wherever they stand, as Dynare applies them to the whole file.
OPTIMAL_POLICY = words("""
    planner_objective ramsey_model ramsey_policy ramsey_constraints discretionary_policy
    evaluate_planner_objective
""")
UNSUPPORTED = words("""
    varexo_det trend_var log_trend_var change_type model_replace model_remove var_remove
    model_options occbin_constraints observation_trends deterministic_trends heteroskedastic_shocks
    estimated_params_remove var_model trend_component_model var_expectation_model pac_model
    markov_switching sigma_e
""")
# Refused before the model is solved, and skipped after.
CHANGING = words("osr method_of_moments load_params_and_steady_state initval_file")
CHANGING_BLOCKS = words("homotopy_setup")
# Options of a solving command, and fields of MATLAB's options_, that make it another model.
CHANGING_OPTIONS = words("loglinear partial_information ramsey_policy discretionary_policy")

BLOCKS = READ_BLOCKS | SKIPPED_BLOCKS | CHANGING_BLOCKS
ALL = BLOCKS | DECLARATIONS | SOLVING | SKIPPED | OPTIMAL_POLICY | UNSUPPORTED | CHANGING
