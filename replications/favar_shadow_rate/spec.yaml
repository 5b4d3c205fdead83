title: Monetary policy in a FAVAR with a shadow rate
citation: >-
  Marzban, Dehghan Shabani, Akbarian and Farahani, "Evaluating the efficiency of monetary policy in
  Iran's economy: a FAVAR approach" (in Persian), accepted 1395/2016.
says: >-
  Six factors with three lags summarise a panel of 120 quarterly series. A shock to a shadow interest
  rate, built from inflation and depreciation, moves inflation and stocks at once, and GDP,
  unemployment, consumption and deposits a quarter later.
stand_in: The panel is a stand-in for the paper's unlisted series; panel.csv gives its splices and blanks.
frequency: quarterly
series:
  [gdp, consumption, investment, government_consumption, unemployment, cpi, exchange_rate, us_cpi,
   stock_index, house_price, loans, deposit_rate]

settings:
  first: 1368Q1
  last: 1392Q4
  exchange_rate: exchange_rate
  bracket_sign: 1  # of (foreign rate - foreign inflation)
  quarters: 4  # the span of the changes in the shadow rate
  estimator: em  # or two_step
  free: []  # slow series that may load on the rate all the same
  max_factors: 9
  factors: [3, 4, 5, 6, 7, 8, 9]
  lags: [3, 4, 5, 6, 7]
  portmanteau_lags: 12
  # Three (factors)x(lags) of Figure 6, and 6x3 with some loadings freed for the last two claims.
  fits: [6x3, 4x7, 9x3, delayed, immediate]
  horizon: 20
  replications: 200
  tolerance: 1.0e-5
  max_iterations: 3000
quick: {replications: 8, max_iterations: 6}

steps:
  panel: {memory_mb: 1000, minutes: 5}
  grid: {needs: [panel], memory_mb: 1000, minutes: 20}
  responses: {for_each: {name: fits}, needs: [panel], memory_mb: 1000, minutes: 20}

every_variant: {replications: 64, fits: [delayed, immediate]}
variant_jobs: 4
variants:
  other_sign:
    description: The bracket (foreign rate less foreign inflation) subtracted, not added
    settings: {bracket_sign: -1}
    steps: [grid, responses]
  quarterly_changes:
    description: Quarterly changes, at annual rates, in the shadow rate
    settings: {quarters: 1}
    steps: [grid, responses]
  official_rate:
    description: The official exchange rate in the shadow rate
    settings: {exchange_rate: official_exchange_rate}
    steps: [grid, responses]
  two_step:
    description: Two-step principal components (Bernanke, Boivin and Eliasz 2005)
    settings: {estimator: two_step}
    steps: [grid, responses]
  to_1395:
    description: Data to 1395Q4
    settings: {last: 1395Q4}
  free_loadings:
    description: GDP, unemployment, consumption and deposits load on the rate in every fit
    settings: {free: [gdp, unemployment, consumption, quasi_money]}
    steps: [grid, responses]
  longer_em:
    description: EM run to a tolerance ten times tighter
    settings: {tolerance: 1.0e-6, replications: 32}
    steps: [grid, responses]

tables:
  table_1: {title: AIC of the factor VAR}
  table_2: {title: Adjusted portmanteau tests of the factor VAR's residuals}
  factor_choice: {title: Bai-Ng criteria and variance explained (the numbers of Figure 1)}
  panel: {title: "The panel: sources, transformations and unit-root tests"}
  responses: {title: "Every series' cumulated response, with 6 factors and 3 lags"}
  convergence: {title: Convergence of EM, diagnostic: true}
figures:
  shadow_rate:
    title: The shadow rate beside the deposit rate
    series: [cpi, exchange_rate, us_cpi, deposit_rate]
  figure_1: {title: Bai-Ng criteria and variance explained}
  figure_2: {title: "Common component against the data: output and unemployment"}
  figure_3: {title: "Common component against the data: housing and stocks"}
  figure_6: {title: Responses to a shadow-rate shock}
  free_loadings: {title: Responses when the slow-series restriction is lifted}

claims:
  six_factors:
    statement: Bai-Ng picks 6 factors
    rule: IC2, with at most 9, picks 5 to 7
  half_the_variance:
    statement: Six factors explain over half of the variance
    rule: A share above 0.50
  three_lags:
    statement: AIC picks 3 lags for 6 factors
    rule: The minimum over 3-7
  lag_tradeoff:
    statement: More factors need fewer lags
    rule: The rank correlation of the best lag with the number of factors is negative
  white_residuals:
    statement: Six factors with three lags leave no residual autocorrelation
    rule: A portmanteau p-value above 0.05
  delayed:
    statement: GDP, unemployment, consumption and deposits respond a quarter late
    rule: >-
      With their loadings free, at least three have a band that covers 0 on impact and excludes it
      within four quarters
  immediate:
    statement: Inflation and stocks respond at once
    rule: With the CPI's loading free, both impact bands exclude 0
