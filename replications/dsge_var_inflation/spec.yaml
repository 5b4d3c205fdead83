title: Inflation forecasts from a DSGE-VAR
citation: >-
  "Forecasting Iran's inflation with a DSGE-VAR model" (in Persian), Quarterly Journal of Applied
  Theories of Economics 5(1), spring 1397/2018. The text at hand names no authors.
says: >-
  The paper takes a VAR's prior from a New Keynesian model of an oil exporter. It finds that three
  lags and a prior worth three quarters of the sample fit best, and that this model forecasts
  inflation better than an unrestricted VAR and a Minnesota BVAR at every horizon up to two years.
stand_in: Oil is budget revenue, a stand-in for export receipts in foreign currency.
frequency: quarterly
series: [government_consumption, gdp, cpi, base_money, oil_revenue]
headline: {table: table_1, figure: gains}

settings:
  first: 1370Q1
  last: 1393Q4
  money: base_money
  oil: oil_revenue
  oil_deflator: cpi
  adjust: true
  hp_cycles: false
  parameters: {}  # changes to model.yaml
  count_presample: false  # whether T also counts the p initial rows, as in Dynare
  weights: [0.5, 0.75, 1, 2, 5, 10, .inf]  # the paper's grid (equation 38)
  low_weights: [0.15, 0.2, 0.25, 0.3, 0.35, 0.4]  # ours: at the mode, where the prior is proper
  lags: [1, 2, 3, 4]
  chosen: {weight: 0.75, lags: 3}  # the paper's, used for Table 2 and the forecasts
  high_weight: 5  # the other column of Figure 2
  held_back: 16  # quarters from the first origin to the sample's end
  origin_step: 1
  forecast_horizon: 8
  minnesota_own_lag: 1
  horizon: 20  # of the responses in Figure 2
  starts: 3  # of each search for a mode
  draws: 24000  # kept in two chains; 0 stops at the mode
  more_draws: 120000  # for a second run, if the first has not converged
  chains_everywhere: true  # or only for Table 2
  var_draws: 2000
  hierarchical_draws: 2000
  resamples: 4000  # of the forecast origins
  block: 3  # origins in a row, in those resamples
  simulations: 32  # samples, for the power of the rules
quick:
  starts: 1
  draws: 400
  more_draws: 0
  var_draws: 80
  hierarchical_draws: 80
  weights: [0.75, 5, .inf]
  low_weights: []
  origin_step: 8
  resamples: 100
  block: 1
  simulations: 1

steps:
  observables: {memory_mb: 1000, minutes: 5}
  cells: {for_each: {lags: lags}, needs: [observables], memory_mb: 1000, minutes: 20}
  adjustments: {main_only: true, memory_mb: 1000, minutes: 5}
  forecasts: {needs: [observables, adjustments], memory_mb: 1000, minutes: 20}
  simulations: {main_only: true, needs: [observables], memory_mb: 1000, minutes: 20}

every_variant: {draws: 0, more_draws: 0, hierarchical_draws: 0, starts: 2, low_weights: []}
variant_jobs: 2
variants:
  other_digits:
    description: A prior mean of 0.99 for the discount factor, the other way to read its scrambled digits
    settings: {parameters: {beta: {prior: beta, mean: 0.99, sd: 0.02}}}
    steps: [cells, forecasts]
  measurement_error:
    description: A measurement error on GDP in place of the cost-push shock
    settings: {parameters: {cost_push: 0}, starts: 8}  # its posterior has several modes
    steps: [cells, forecasts]
  m2:
    description: M2 in place of base money
    settings: {money: m2}
  hp_cycles:
    description: Hodrick-Prescott cycles of the real series, which use data from after each forecast
    settings: {hp_cycles: true, parameters: {growth: 0}}
  dynare_count:
    description: The initial lags counted as observations, as in Dynare
    settings: {count_presample: true}
    steps: [cells, forecasts]
  unadjusted:
    description: No seasonal adjustment, as the paper names none
    settings: {adjust: false}
  oil_recorded:
    description: Oil revenue as recorded, with its two faulty quarters
    settings: {oil: oil_revenue_recorded}
  oil_price:
    description: The Dubai oil price in real dollars, in place of oil revenue
    settings: {oil: oil_price_dubai, oil_deflator: us_cpi}
  minnesota_zero:
    description: A Minnesota prior whose first own lag has mean 0
    settings: {minnesota_own_lag: 0}
    steps: [forecasts]
  origins_to_1393:
    description: Forecast origins to 1393Q4, judged on data to 1395Q4
    settings: {last: 1395Q4, held_back: 24}
    steps: [observables, forecasts]
    other_period: true

reconstruction:
  description: >-
    The growth rates are not seasonally adjusted. The conjecture is a weak one, and the choice is no
    mistake, since the paper leaves it open.
  settings: {adjust: false, chains_everywhere: false, hierarchical_draws: 0}

tables:
  table_1: {title: Log marginal likelihoods}
  table_2: {title: Priors and posteriors of the structural parameters}
  table_3: {title: "Gain in RMSE of the DSGE-VAR's inflation forecasts, percent"}
  rmse: {title: RMSE of the inflation forecasts (the numbers of Figure 4)}
  gaps: {title: "Gaps between the cells of Table 1, printed and computed both ways"}
  treatments: {title: The main results under each variant}
  convergence: {title: Convergence of the Metropolis chains, diagnostic: true}
figures:
  gains: {title: "Gain in RMSE of the DSGE-VAR's inflation forecasts, by horizon"}
  figure_1: {title: Log marginal likelihood by prior weight and lag length}
  figure_2: {title: Responses of inflation in the DSGE model and the DSGE-VAR}
  figure_3: {title: Inflation forecasts against the data}
  figure_4: {title: RMSE of the inflation forecasts by horizon}

claims:
  best_lambda:
    statement: A low prior weight fits best
    rule: >-
      Of the paper's prior weights and ours down to 0.15, the one with the highest marginal
      likelihood by Laplace's method is at most 1. Variants use only the paper's weights, as lower
      ones could only help the claim
    rule_revised: >-
      We first tested that 0.75 is best, and the rule passed with a best weight of 0.5, the lowest
      that the paper tries. We reworded the claim and added lower weights. We also filled two faulty
      quarters of oil revenue.
    unaffected_by: [minnesota_zero]
  best_lag:
    statement: The best lag length is 3
    rule: Of the paper's weights and lag lengths, the pair with the highest marginal likelihood has three lags
    rule_revised: &oil >-
      Only the data changed, as we filled two faulty quarters of oil revenue.
    unaffected_by: [minnesota_zero]
  dsge_alone_worst:
    statement: The DSGE model alone fits worst
    rule: >-
      At every lag length, an infinite prior weight has a lower marginal likelihood than each of the
      paper's other weights
    rule_revised: *oil
    unaffected_by: [minnesota_zero]
  responses_converge:
    statement: A prior weight of 5 brings the responses nearer the DSGE model's, with narrower bands
    rule: >-
      For both the monetary and the spending shock, inflation's response is nearer the DSGE model's
      and has a narrower band at a weight of 5 than at 0.75. The probability is from a parametric
      bootstrap of the paper's DSGE-VAR
    rule_revised: *oil
    unaffected_by: [minnesota_zero]
  beats_var:
    statement: The DSGE-VAR forecasts inflation better than a VAR at every horizon
    rule: &gains >-
      The DSGE-VAR's root mean squared error (RMSE) is below its rival's at all eight horizons. The
      probability is that its percentage gain is positive on average over them, in a block
      bootstrap of the forecast dates
    headline: true
    rule_revised: &mean_gain >-
      We took the probability for the mean gain, since nine forecasts cannot settle eight horizons
      at once. We also filled two faulty quarters of oil revenue.
    unaffected_by: [minnesota_zero]
  beats_bvar:
    statement: The DSGE-VAR forecasts inflation better than a BVAR at every horizon
    rule: *gains
    headline: true
    rule_revised: *mean_gain

labels:
  best_lambda: A low prior weight fits best
  best_lag: Three lags fit best
  dsge_alone_worst: The DSGE model alone fits worst
  responses_converge: Responses approach the model's
  beats_var: Beats a VAR's forecasts
  beats_bvar: Beats a BVAR's forecasts
  other_digits: a discount factor of 0.99
  hp_cycles: Hodrick-Prescott cycles
  dynare_count: Dynare's count
  unadjusted: no seasonal adjustment
  oil_recorded: oil revenue as recorded
  oil_price: the real oil price
  minnesota_zero: Minnesota mean of 0
  bvar: Minnesota BVAR
  ar1: AR(1)
  hierarchical: hierarchical BVAR (ours)
  over_bvar: over the BVAR
  over_var: over the VAR
  over_ar1: over an AR(1)
  over_random_walk: over a random walk
  over_hierarchical: over the hierarchical BVAR (ours)
  p_var: p, VAR
  p_bvar: p, BVAR
  p_ar1: p, AR(1)
  p_random_walk: p, random walk
  p_hierarchical: p, hierarchical
  lags_1: 1 lag
  lags_2: 2 lags
  lags_3: 3 lags
  lags_4: 4 lags
  laplace_1: Laplace, 1 lag
  laplace_2: Laplace, 2 lags
  laplace_3: Laplace, 3 lags
  laplace_4: Laplace, 4 lags
  lambda_inf: infinite lambda
  inf: infinity
  reconstructed: unadjusted (conjecture)
  adjusted: adjusted (ours)
  oil_sd: s.d. of oil
  origins_to_1393: forecasts from up to 1393Q4
  lag_3_gap: lead of 3 lags
  mean_over_var: mean gain over the VAR
  least_over_var: least gain over the VAR
  mean_over_bvar: mean gain over the BVAR
  least_over_bvar: least gain over the BVAR
  sd_u: s.d. cost push
