title: Monetary shocks in an SSVS Bayesian VAR
citation: >-
  Sadeghi Shahdani, Sahebhonar, Azimzadeh Arani and Hosseini Dolatabadi, "The effect of monetary
  shocks on macroeconomic variables using BVAR: the case of Iran" (in Persian), accepted 1391/2013.
says: >-
  Among six priors for a quarterly VAR in levels, stochastic search variable selection (SSVS)
  forecasts best and least squares worst. Few coefficients matter, and a shock to base money raises
  output for a while and prices for longer.
stand_in: Prices are the CPI, a stand-in for the GDP deflator.
frequency: quarterly
series: [gdp, cpi, exchange_rate, base_money, oil_revenue]

settings:
  first: 1367Q1
  last: 1387Q2  # the period that Table 1 forecasts; everything is estimated up to the one before
  first_origin: 1377Q2
  origin_step: 1
  price: cpi
  order: [gdp, price, exchange_rate, base_money]
  lags: 6
  seasonal_dummies: false
  break_dummy: null
  # The priors depend on units, and our indices have other base years than the paper's.
  anchor: {period: 1387Q2, gdp: 11.91, price: 6.58}
  horizon: 40
  forecast_horizon: 4
  draws: 40000
  forecast_draws: 4000
  burn: 200
quick: {draws: 800, forecast_draws: 40, burn: 10, origin_step: 6}

steps:
  posterior: {memory_mb: 1500, minutes: 10}
  forecasts: {memory_mb: 1000, minutes: 10}

every_variant: {draws: 8000, forecast_draws: 1000, burn: 50}
variant_jobs: 3
variants:
  seasonal:
    description: Three seasonal dummies, as in equation 27
    settings: {seasonal_dummies: true}
  seasonal_and_break:
    description: Those, and a break dummy from 1372Q1 (the paper gives no date)
    settings: {seasonal_dummies: true, break_dummy: 1372Q1}
  four_lags:
    description: Four lags, as in equation 27
    settings: {lags: 4}
  equation_order:
    description: "Equation 27's order: exchange rate, money, GDP, prices"
    settings: {order: [exchange_rate, base_money, gdp, price]}
  deflator:
    description: The GDP deflator in place of the CPI, from 1367Q3
    settings: {price: deflator, first: 1367Q3}
  to_1389:
    description: Data to 1389Q4
    settings: {last: 1389Q4}
  to_1395:
    description: Data to 1395Q4
    settings: {last: 1395Q4}

tables:
  table_1: {title: One-step predictive mean and standard deviation}
  table_2: {title: "Root mean squared forecast errors, summed over the four variables"}
  table_3: {title: Posterior inclusion probabilities under full SSVS}
  table_4: {title: Responses to a unit shock to base money under SSVS-Wishart}
  accuracy: {title: Forecast accuracy for each variable}
  forecast_tests: {title: Diebold-Mariano tests}
  convergence: {title: Convergence of the Gibbs samplers, diagnostic: true}
figures:
  figure_1: {title: "One-step forecasts of the price level, SSVS against OLS"}
  figure_2: {title: Responses to a unit shock to base money under the diffuse prior (OLS)}
  figure_3: {title: Responses to a unit shock to base money under SSVS-Wishart}

claims:
  ols_worst:
    statement: OLS forecasts worst
    rule: The highest mean RMSE of the six
  ssvs_best:
    statement: SSVS-Wishart forecasts best
    rule: The lowest mean RMSE of the six
  sparse:
    statement: About 10 of the 104 coefficients matter
    rule: 5 to 20 have inclusion above 0.5
  tighter_bands:
    statement: SSVS bands are narrower than those of OLS
    rule: Mean width, for GDP and for prices
  money_raises_output:
    statement: A monetary shock raises output
    rule: The 10th percentile is above 0 at the median's peak
  money_raises_prices:
    statement: A monetary shock raises prices
    rule: The 10th percentile is above 0 at the median's peak
  prices_last_longer:
    statement: Prices peak later and higher than output
    rule: On the medians
