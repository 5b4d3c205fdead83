title: Monetary policy in a FAVAR with a shadow rate
citation: >-
  Marzban, Dehghan Shabani, Akbarian and Farahani, "Evaluating the efficiency of monetary policy in
  Iran's economy: a FAVAR approach" (in Persian), accepted 1395/2016.
says: >-
  The paper summarises 120 quarterly series by six factors with three lags. It finds that a shock to
  a shadow interest rate, built from inflation and depreciation, moves inflation and stocks at once,
  and GDP, unemployment, consumption and deposits a quarter later.
stand_in: The panel is a stand-in for the paper's unlisted series (see panel.csv).
frequency: quarterly
series:
  [gdp, consumption, investment, government_consumption, unemployment, cpi, exchange_rate, us_cpi,
   stock_index, house_price, loans, deposit_rate]
headline: {table: responses, figure: figure_6}

settings:
  first: 1368Q1
  last: 1392Q4
  adjusted: true  # whether to adjust for seasons the series that panel.csv marks
  exchange_rate: exchange_rate
  bracket_sign: 1  # the sign of (foreign rate - foreign inflation) in the shadow rate
  quarters: 4  # the span of the changes in the shadow rate
  estimator: penalised  # or em (plain maximum likelihood), or two_step
  tightness: 0.5  # the core's default; a smaller number is a stronger penalty
  slow_groups: []  # groups of panel.csv that are all slow, whatever it says
  free: []  # slow series that may load on the rate all the same
  max_factors: 9  # the most that the Bai-Ng criteria may choose
  factors: [3, 4, 5, 6, 7, 8, 9]
  lags: [3, 4, 5, 6, 7]
  portmanteau_lags: 12
  # The three (factors)x(lags) of Figure 6, and 6x3 with the four delayed series' loadings freed.
  fits: [6x3, 4x7, 9x3, delayed]
  shock: 10  # the rise in the shadow rate that the figures show, in points
  horizon: 20
  sweeps: 3200  # Gibbs sweeps behind each band, all of which are kept
  burn: 100  # sweeps that are dropped before those
  draws: 1600  # bootstrap replications behind each band, if the estimator is two_step
  replications: 99  # bootstrap panels behind the portmanteau test's p-value
  power_samples: 40  # simulated panels behind each measure of a rule's power
  tolerance: 1.0e-10  # EM stops when three iterations gain less than this for each observed cell
  max_iterations: 3000
# A quick build also skips the seasonal adjustment, which would take most of its time.
quick:
  sweeps: 16
  burn: 4
  draws: 16
  replications: 3
  power_samples: 2
  max_iterations: 6
  adjusted: false

steps:
  panel: {memory_mb: 1000, minutes: 5}
  unit_roots: {needs: [panel], main_only: true, memory_mb: 1000, minutes: 5}
  grid: {needs: [panel], main_only: true, memory_mb: 1000, minutes: 10}
  choice: {needs: [panel], memory_mb: 1000, minutes: 5}
  tests: {needs: [panel], memory_mb: 1000, minutes: 10}
  responses: {for_each: {name: fits}, needs: [panel], memory_mb: 1000, minutes: 10}
  stopping: {needs: [panel], main_only: true, memory_mb: 1000, minutes: 10}
  power: {needs: [panel], main_only: true, memory_mb: 1000, minutes: 10}

every_variant: {sweeps: 480, draws: 240, replications: 39, fits: [6x3]}
variant_jobs: 4
variants:
  other_sign:
    description: The real foreign interest rate subtracted in the shadow rate, not added
    settings: {bracket_sign: -1}
    steps: [choice, tests, responses]
  quarterly_changes:
    description: Quarterly changes, at annual rates, in the shadow rate
    settings: {quarters: 1}
    steps: [choice, tests, responses]
  official_rate:
    description: The official exchange rate in the shadow rate
    settings: {exchange_rate: official_exchange_rate}
    steps: [choice, tests, responses]
  unadjusted:
    description: No seasonal adjustment of the panel, as the paper names none
    settings: {adjusted: false}
  free_loadings:
    description: GDP, unemployment, consumption and deposits load on the rate in every fit
    settings: {free: [gdp, unemployment, consumption, quasi_money]}
    steps: [tests, responses]
  slow_prices:
    description: No price series but the CPI responds to the rate within the quarter
    settings: {slow_groups: [prices], free: [cpi]}
    steps: [tests, responses]
  weak_penalty:
    description: A penalty on the VAR's coefficients a hundred times weaker
    settings: {tightness: 5.0}
    steps: [tests, responses]
  strong_penalty:
    description: A penalty on the VAR's coefficients 25 times stronger
    settings: {tightness: 0.1}
    steps: [tests, responses]
  two_step:
    description: Two-step principal components (Bernanke, Boivin and Eliasz 2005)
    settings: {estimator: two_step}
    steps: [tests, responses]
  plain_em:
    description: Plain maximum likelihood, the paper's estimator, at the core's default stopping rule
    settings: {estimator: em, tolerance: 1.0e-6}
    steps: [tests, responses]
  longer_em:
    description: EM run to a tolerance a hundred times tighter
    settings: {tolerance: 1.0e-12}
    steps: [responses]
  to_1395:
    description: Data to 1395Q4
    settings: {last: 1395Q4}
    other_period: true

tables:
  table_1: {title: AIC and AICc of the factor VAR, series: []}
  table_2: {title: Adjusted portmanteau tests of the factor VAR's residuals, series: []}
  factor_choice:
    title: Bai-Ng criteria and variance explained (the numbers of Figure 1)
    series: []
  factor_members: {title: The series that each of our factors follows most closely, series: []}
  named_factors:
    title: The six series after which the paper names its factors, against ours
    series: [gdp, cpi, exchange_rate]
  panel: {title: "The panel: sources, transformations and unit-root tests"}
  responses: {title: "Every series' cumulated response, with 6 factors and 3 lags"}
  power: {title: How often each rule passes on simulated panels, series: [], diagnostic: true}
  convergence: {title: Convergence of EM, series: [], diagnostic: true}
figures:
  shadow_rate:
    title: The shadow rate beside the deposit rate
    series: [cpi, exchange_rate, us_cpi, deposit_rate]
    stand_in: ""
  figure_1: {title: Bai-Ng criteria and variance explained, series: []}
  figure_2:
    title: "Common component against the data: output and unemployment"
    series: [gdp, unemployment]
  figure_3:
    title: "Common component against the data: housing and stocks"
    series: [house_price, stock_index]
  figure_6:
    title: Responses to a shadow-rate shock
    series: &responding [gdp, unemployment, consumption, cpi, stock_index]
  free_loadings: {title: Responses when the slow-series restriction is lifted, series: *responding}
  estimators: {title: Responses by estimator and strength of the penalty, series: *responding}

labels:
  six_factors: Six factors
  half_the_variance: Half the variance explained
  three_lags: Three lags
  lag_tradeoff: More factors, fewer lags
  white_residuals: No residual autocorrelation
  delayed: Real economy responds late
  immediate: Prices respond at once
  other_sign: other sign in the rate
  quarterly_changes: rate from quarterly changes
  official_rate: official exchange rate
  unadjusted: no seasonal adjustment
  two_step: two-step estimator
  plain_em: plain maximum likelihood
  longer_em: tighter stopping rule
  quasi_money: time deposits
  p_value: p-value
  adf_p: ADF p-value
  pp_p: PP p-value
  lower_20: lower, quarter 20
  upper_20: upper, quarter 20
  best: AIC, best
  aicc_3: AICc, 3
  aicc_4: AICc, 4
  aicc_5: AICc, 5
  aicc_6: AICc, 6
  aicc_7: AICc, 7
  aicc_best: AICc, best
  chi_squared: No autocorrelation, by chi-squared
  claim_true: if the claim is true
  claim_false: if the claim is false
  bai_ng: Bai and Ng's choice

claims:
  six_factors:
    statement: Bai and Ng's criterion picks 6 factors
    rule: Their criterion IC2 picks from 5 to 7 factors, when it may pick up to 9
    untestable: &own_panel It is about the paper's own 120 series, which it does not list.
    rule_revised: &stand_in_subject >-
      We first counted this as a test, but the claim is about the paper's panel and ours is a stand-in.
    unaffected_by: &estimation
      [free_loadings, slow_prices, weak_penalty, strong_penalty, two_step, plain_em, longer_em]
  half_the_variance:
    statement: Six factors explain over half of the variance
    rule: Six principal components explain over half of the panel's variance
    untestable: *own_panel
    rule_revised: *stand_in_subject
    unaffected_by: *estimation
  three_lags:
    statement: AIC picks 3 lags for 6 factors
    rule: Among 3 to 7 lags of six principal components, the small-sample AIC (AICc) is lowest at 3
    rule_revised: &aicc >-
      The first rule used plain AIC on maximum-likelihood factors, which favours the longest lag in
      so short a sample even when three lags are the truth.
    unaffected_by: *estimation
  lag_tradeoff:
    statement: More factors need fewer lags
    rule: The rank correlation of AICc's best lag with the number of factors is negative
    headline: true
    rule_revised: *aicc
    unaffected_by: *estimation
  white_residuals:
    statement: Six factors with three lags leave no residual autocorrelation
    rule: The portmanteau statistic's bootstrap p-value is above 0.05
    rule_revised: >-
      The first rule took the p-value from the chi-squared distribution, which rejects too often on
      estimated factors. We also penalised the estimator, and let every price series respond to the
      rate within the quarter.
  delayed:
    statement: GDP, unemployment, consumption and deposits respond a quarter late
    rule: >-
      When the four series may load on the rate, a likelihood-ratio test that takes the factors as
      given does not reject, at 5%, that none of them responds on impact
    headline: true
    rule_revised: >-
      The first rule asked three of four bands to cover zero on impact and leave it within a year,
      which almost never happens even when the delay is true. We also penalised the estimator, and
      let every price series respond to the rate within the quarter.
    unaffected_by: [free_loadings]
  immediate:
    statement: Inflation and stocks respond at once
    rule: >-
      The 68% bands of both responses exclude zero on impact. The probability is that both impacts
      have the sign of their estimate
    rule_revised: >-
      At first only the CPI could respond within the quarter, while its own components could not.
      We let every price series respond, as the paper does inflation, and penalised the estimator.
