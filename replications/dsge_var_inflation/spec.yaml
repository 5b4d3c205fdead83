title: Inflation forecasts from a DSGE-VAR
citation: >-
  "Forecasting Iran's inflation with a DSGE-VAR model" (in Persian), Quarterly Journal of Applied
  Theories of Economics 5(1), spring 1397/2018. The text at hand names no authors.
says: >-
  A VAR with three lags, and a prior worth three quarters of the sample from a New Keynesian model of
  an oil exporter, fits best. It forecasts inflation better than an unrestricted VAR and a Minnesota
  BVAR at every horizon up to two years.
frequency: quarterly
series: [government_consumption, gdp, cpi, base_money, oil_revenue]

settings:
  first: 1370Q1
  last: 1393Q4
  money: base_money
  hp_cycles: false
  parameters: {}  # changes to model.yaml
  count_presample: false
  weights: [0.5, 0.75, 1, 2, 5, 10, .inf]
  lags: [1, 2, 3, 4]
  chosen: {weight: 0.75, lags: 3}  # the paper's, used for Table 2 and the forecasts
  held_back: [16, 15, 14, 13, 12, 11, 10, 9, 8]  # quarters from each origin to the sample's end
  forecast_horizon: 8
  minnesota_own_lag: 1
  horizon: 20
  starts: 3
  draws: 24000  # kept in two chains; 0 stops at the mode
  more_draws: 120000  # for a second run, if the first has not converged
  var_draws: 2000
quick:
  {starts: 1, draws: 400, more_draws: 0, var_draws: 80, weights: [0.75, 5, .inf], held_back: [12, 8]}

steps:
  observables: {memory_mb: 1000, minutes: 5}
  cell: {for_each: {weight: weights, lags: lags}, needs: [observables], memory_mb: 1000, minutes: 10}
  forecast: {for_each: {held_back: held_back}, needs: [observables], memory_mb: 1000, minutes: 10}

every_variant: {draws: 0, more_draws: 0, starts: 2}
variant_jobs: 4
variants:
  other_digits:
    description: "The other reading of two prior means: beta 0.99 and lambda_pi -3.2"
    settings:
      parameters:
        beta: {prior: beta, mean: 0.99, sd: 0.02}
        lambda_pi: {prior: normal, mean: -3.2, sd: 0.64}
    steps: [cell, forecast]
  measurement_error:
    description: A measurement error on GDP in place of the cost-push shock
    settings: {parameters: {cost_push: 0}}
    steps: [cell, forecast]
  m2:
    description: M2 in place of base money
    settings: {money: m2}
  hp_cycles:
    description: Hodrick-Prescott cycles of the real series on the whole sample, which leaks the future
    settings: {hp_cycles: true, parameters: {growth: 0}}
  dynare_count:
    description: Dynare's count of T + p observations
    settings: {count_presample: true}
    steps: [cell, forecast]
  origins_to_1393:
    description: Forecast origins to 1393Q4, judged on data to 1395Q4
    settings:
      last: 1395Q4
      held_back: [24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8]
    steps: [observables, forecast]
  minnesota_zero:
    description: A Minnesota prior whose first own lag has mean 0
    settings: {minnesota_own_lag: 0}
    steps: [forecast]

tables:
  table_1: {title: Log marginal likelihoods}
  table_2: {title: Priors and posteriors of the structural parameters}
  table_3: {title: "Gain in RMSE of the DSGE-VAR's inflation forecasts, percent"}
  rmse: {title: RMSE of the inflation forecasts (the numbers of Figure 4)}
  convergence: {title: Convergence of the Metropolis chains, diagnostic: true}
figures:
  figure_1: {title: Log marginal likelihood by prior weight and lag length}
  figure_2: {title: Responses of inflation in the DSGE model and the DSGE-VAR}
  figure_3: {title: Inflation forecasts against the data}
  figure_4: {title: RMSE of the inflation forecasts by horizon}

claims:
  best_lambda:
    statement: The best prior weight is 0.75
    rule: The best cell has lambda 0.5 to 1
  best_lag:
    statement: The best lag length is 3
    rule: The best cell
  dsge_alone_worst:
    statement: The DSGE model alone fits worst
    rule: Infinite lambda is lowest at every lag
  responses_converge:
    statement: At lambda 5 the responses are nearer the DSGE model's, with narrower bands
    rule: Than at 0.75, for both the monetary and the spending shock
  beats_var:
    statement: The DSGE-VAR forecasts inflation better than a VAR at every horizon
    rule: All eight gains are positive
  beats_bvar:
    statement: The DSGE-VAR forecasts inflation better than a BVAR at every horizon
    rule: All eight gains are positive
