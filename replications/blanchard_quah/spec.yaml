title: Supply and demand shocks (Blanchard-Quah)
citation: >-
  "Dynamic effects of aggregate supply and demand shocks in Iran's economy" (in Persian), Shahid
  Bahonar University of Kerman, accepted 1388/2010, pp. 185-198. The text at hand names no authors.
says: >-
  The paper fits an annual VAR of GDP and unemployment, in which demand has no long-run effect on
  GDP. It finds that supply shocks explain most of the variance of GDP, and demand shocks most of
  that of unemployment.
frequency: annual
series: [gdp, unemployment]

headline: {table: table_4, figure: shares}

settings:
  first: 1351
  last: 1386
  gdp: gdp
  unemployment: unemployment
  labour: difference  # or detrended
  lags: 4  # or aic, bic
  max_lags: 4
  horizon: 15  # years, counting the impact as the first
  replications: 2000  # of the bootstrap
  simulations: 400  # samples on which the tests' power is measured
quick: {replications: 200, simulations: 8}

steps:
  tests: {memory_mb: 1000, minutes: 5}
  shocks: {memory_mb: 1000, minutes: 5}
  power: {main_only: true, memory_mb: 1000, minutes: 5}

variants:
  measured_1_lag:
    description: Measured unemployment and GDP from the IMF, 1375-1403, with 1 lag
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 1}
    other_period: true
  measured_2_lags:
    description: Measured unemployment and GDP from the IMF, 1375-1403, with 2 lags
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 2}
    other_period: true
  measured_4_lags:
    description: Measured unemployment and GDP from the IMF, 1375-1403, with 4 lags
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 4}
    other_period: true
  to_1402:
    description: Data to 1402, spliced with the Penn World Table's growth
    settings: {last: 1402}
    other_period: true
  lags_by_aic:
    description: Lags chosen by AIC, and at least 1
    settings: {lags: aic}
  lags_by_bic:
    description: Lags chosen by BIC, and at least 1
    settings: {lags: bic}
  detrended:
    description: The labour variable in detrended levels, as in Blanchard and Quah (1989)
    settings: {labour: detrended}
  market_prices:
    description: GDP at market prices of 1376, since the paper does not say which it used
    settings: {gdp: gdp_market_1376}
  penn_labour:
    description: The stand-in from the Penn World Table's employment, which jumps in 1365
    settings: {unemployment: unemployment_pwt}
  penn:
    description: Both GDP and the stand-in from the Penn World Table
    settings: {gdp: gdp_pwt, unemployment: unemployment_pwt}

tables:
  table_1: {title: Unit-root tests}
  table_2: {title: Choice of lag length}
  table_3: {title: Johansen's cointegration tests}
  table_4: {title: "Variance of GDP growth due to each shock, percent"}
  table_5: {title: "Variance of the labour variable's growth due to each shock, percent"}
  variants:
    title: The main results under each variant
    series: [gdp, unemployment, unemployment_pwt]
  measured:
    title: The claims about unemployment, with the measured rate for 1375-1403
    series: [gdp_weo, unemployment_weo]
  stand_ins:
    title: The labour variables against the measured unemployment rate
    series: [unemployment, unemployment_pwt]
figures:
  shares: {title: "The paper's two main variance shares, printed and ours"}
  figure_1: {title: Responses of the growth rates to supply and demand shocks}
  levels: {title: Responses of the levels}
  history: {title: Historical decomposition (the paper's equation 18) and the implied output gap}

claims:
  integrated:
    statement: Both series are I(1)
    rule: >-
      For both series, the augmented Dickey-Fuller (ADF) test with a constant rejects a unit root at
      5% in differences and not in levels
    subject: [unemployment]
    unaffected_by: [lags_by_aic, lags_by_bic, detrended]
    rule_revised: &about_unemployment >-
      The data changed, from the Penn World Table to GDP at 1376 prices and official employment,
      which are nearer to the paper's. We also stopped counting a stand-in as a test of this claim.
  no_cointegration:
    statement: The series are not cointegrated
    rule: Johansen's trace test does not reject the null of no cointegration at 5%
    subject: [unemployment]
    unaffected_by: [detrended]
    rule_revised: *about_unemployment
  four_lags:
    statement: AIC picks 4 lags
    rule: Among 0 to 4 lags, AIC is lowest at 4
    subject: [unemployment]
    unaffected_by: [lags_by_aic, lags_by_bic]
    rule_revised: *about_unemployment
  supply_drives_output:
    statement: Supply explains most of GDP's variance
    rule: Supply explains over 50% of the forecast-error variance of GDP growth at 10 years
    headline: true
    rule_revised: &new_data >-
      Only the data changed, from the Penn World Table to GDP at 1376 prices and official
      employment, which are nearer to the paper's.
  demand_drives_unemployment:
    statement: Demand explains most of unemployment's variance
    rule: Demand explains over 50% of the forecast-error variance of unemployment growth at 10 years
    headline: true
    subject: [unemployment]
    rule_revised: *about_unemployment
  demand_fades:
    statement: Demand's cumulated effect on GDP is gone by year 7
    rule: The effect on the level of GDP in year 7 is under a quarter of the impact, in absolute value
    rule_revised: *new_data

labels:
  integrated: Both series are I(1)
  no_cointegration: No cointegration
  four_lags: AIC picks four lags
  supply_drives_output: Supply drives GDP
  demand_drives_unemployment: Demand drives unemployment
  demand_fades: Demand's effect fades
  measured_1_lag: Measured rate, 1 lag
  measured_2_lags: Measured rate, 2 lags
  measured_4_lags: Measured rate, 4 lags
  market_prices: GDP at market prices
  penn_labour: Penn employment
  penn: Penn GDP and employment
  unemployment_pwt: Penn stand-in
  log_gdp_level: Log GDP
  log_gdp_difference: Log GDP, differenced
  log_unemployment_level: Log labour variable
  log_unemployment_difference: Log labour variable, differenced
  adf_constant: ADF, with constant
  adf_constant_p: p-value
  adf_trend: ADF, with trend
  adf_trend_p: p-value
  pp_constant: Phillips-Perron, with constant
  pp_constant_p: p-value
  pp_trend: Phillips-Perron, with trend
  pp_trend_p: p-value
  lags_0: No lags
  lags_1: 1 lag
  lags_2: 2 lags
  lags_3: 3 lags
  lags_4: 4 lags
  "null": Null hypothesis
  trace: Trace statistic
  trace_critical: Trace, 5% critical value
  max_eigenvalue: Maximum-eigenvalue statistic
  max_eigenvalue_critical: Maximum eigenvalue, 5% critical value
  supply_lower: Supply, 16%
  supply_upper: Supply, 84%
  supply_median: Supply, bootstrap median
  demand_lower: Demand, 16%
  demand_upper: Demand, 84%
  demand_median: Demand, bootstrap median
  supply_share_of_gdp: Supply's share of GDP
  demand_share_of_unemployment: Demand's share of the labour variable
  unemployment_residual_sd: Residual s.d. of the labour variable
  supply_probability: Probability that supply's share is over half
  demand_probability: Probability that demand's share is over half
  level_p: ADF p-value, level
  difference_p: ADF p-value, difference
  aic_lags: Lags by AIC
  level_correlation: Correlation of logs
  change_correlation: Correlation of changes
  relative_sd: S.d. of changes, relative to the measured rate's
