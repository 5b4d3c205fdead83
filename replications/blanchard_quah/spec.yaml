title: Supply and demand shocks (Blanchard-Quah)
citation: >-
  "Dynamic effects of aggregate supply and demand shocks in Iran's economy" (in Persian), Shahid
  Bahonar University of Kerman, accepted 1388/2010, pp. 185-198. The text at hand names no authors.
says: >-
  In an annual VAR of GDP and unemployment, with demand barred from moving GDP in the long run,
  supply shocks explain most of the variance of GDP and demand shocks most of that of unemployment.
frequency: annual
series: [gdp, unemployment]

settings:
  first: 1351
  last: 1386
  gdp: gdp
  unemployment: unemployment
  labour: difference  # or detrended
  lags: 4  # or aic, bic
  max_lags: 4
  horizon: 15
  replications: 2000
quick: {replications: 200}

steps:
  tests: {memory_mb: 1000, minutes: 5}
  shocks: {memory_mb: 1000, minutes: 5}

every_variant: {replications: 0}
variants:
  measured_1_lag:
    description: Measured unemployment and GDP from the IMF, 1375-1403, with 1 lag
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 1}
  measured_2_lags:
    description: The same with 2 lags
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 2}
  measured_4_lags:
    description: The same with 4 lags
    settings: {gdp: gdp_weo, unemployment: unemployment_weo, first: 1375, last: 1403, lags: 4}
  to_1402:
    description: Data to 1402
    settings: {last: 1402}
  lags_by_aic:
    description: Lags chosen by AIC, and at least 1
    settings: {lags: aic}
  lags_by_bic:
    description: Lags chosen by BIC, and at least 1
    settings: {lags: bic}
  detrended:
    description: The labour variable in detrended levels, as in Blanchard and Quah (1989)
    settings: {labour: detrended}

tables:
  table_1: {title: Unit-root tests}
  table_2: {title: Choice of lag length}
  table_3: {title: Johansen's cointegration tests}
  table_4: {title: "Variance of GDP growth due to each shock, percent"}
  table_5: {title: "Variance of the change in log unemployment due to each shock, percent"}
  variants: {title: The main results under each variant}
figures:
  figure_1: {title: Responses of the growth rates to supply and demand shocks}
  levels: {title: Responses of the levels}
  history: {title: Historical decomposition (the paper's equation 18) and the implied output gap}

claims:
  integrated:
    statement: Both series are I(1)
    rule: ADF with a constant rejects at 5% in differences and not in levels, for both
  no_cointegration:
    statement: The series are not cointegrated
    rule: The trace test does not reject rank 0 at 5%
  four_lags:
    statement: AIC picks 4 lags
    rule: The minimum over 0-4
  supply_drives_output:
    statement: Supply explains most of GDP's variance
    rule: A share above 50% at 10 years
  demand_drives_unemployment:
    statement: Demand explains most of unemployment's variance
    rule: A share above 50% at 10 years
  demand_fades:
    statement: Demand's cumulated effect on GDP is gone by year 7
    rule: Under a quarter of its impact, in absolute value
