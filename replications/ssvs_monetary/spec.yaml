title: Monetary shocks in an SSVS Bayesian VAR
citation: >-
  Sadeghi Shahdani, Sahebhonar, Azimzadeh Arani and Hosseini Dolatabadi, "The effect of monetary
  shocks on macroeconomic variables using BVAR: the case of Iran" (in Persian), accepted 1391/2013.
says: >-
  The paper compares six priors for a quarterly VAR in levels. It finds that stochastic search
  variable selection (SSVS) forecasts best and least squares worst, that few coefficients matter, and
  that a shock to base money raises output for a while, and prices sooner and for longer.
stand_in: Prices are the CPI, a stand-in for the GDP deflator.
frequency: quarterly
series: [gdp, cpi, exchange_rate, base_money, oil_revenue]
headline: {table: table_4, figure: both_ways}

settings:
  first: 1367Q1
  last: 1387Q2  # the period that Table 1 forecasts; everything is estimated up to the one before
  first_origin: 1377Q2
  origin_step: 1
  price: cpi
  oil: oil_revenue
  order: [gdp, price, exchange_rate, base_money]  # the recursive forecasts ignore a change of it
  lags: 6
  seasonal_dummies: false
  break_dummy: null
  scale_by_data: false  # for the three priors whose covariance has an identity scale
  point_forecast: median
  transposed: false  # this and the next are the reconstruction's two mistakes
  variance_as_precision: false
  # The priors depend on units, and our indices have other base years than the paper's.
  anchor: {period: 1387Q2, gdp: 11.91, price: 6.58}
  horizon: 40  # of the responses
  forecast_horizon: 4
  draws: 40000  # from each posterior on the whole sample
  forecast_draws: 4000  # at each origin
  full_ssvs_forecast_draws: 4000  # its chains mix the most slowly
  doublings: 4  # how often chains that have not converged may run on to twice their length
  burn: 200  # sweeps that each chain drops at an origin; on the whole sample, five times as many
  hierarchical: true  # whether that prior, which is ours, joins the recursive forecasts
  table_1: true  # whether to fit the three priors whose posteriors only Table 1 reports
  resamples: 4000  # bootstrap replications of the forecast origins
  block: 4  # consecutive origins in each of its blocks
  simulations: 48  # samples from the sparse VAR
  simulation_draws: 800
  simulation_burn: 50
quick:
  draws: 800
  forecast_draws: 40
  full_ssvs_forecast_draws: 40
  doublings: 0
  burn: 10
  origin_step: 6
  resamples: 100
  block: 1
  simulations: 2
  simulation_draws: 80

steps:
  posterior: {memory_mb: 1500, minutes: 10}
  main_fits: {main_only: true, memory_mb: 1000, minutes: 10}
  forecasts: {needs: [main_fits], memory_mb: 1000, minutes: 10}
  simulations: {main_only: true, needs: [posterior], memory_mb: 1000, minutes: 5}

every_variant:
  draws: 8000
  forecast_draws: 1200
  full_ssvs_forecast_draws: 3200
  burn: 50
  hierarchical: false
  table_1: false
variant_jobs: 3
variants:
  seasonal:
    description: Three seasonal dummies, as in equation 27
    settings: {seasonal_dummies: true}
  seasonal_and_break:
    description: Seasonal dummies, and a break dummy from 1372Q1 (the paper gives no date)
    settings: {seasonal_dummies: true, break_dummy: 1372Q1}
  four_lags:
    description: Four lags, as in equation 27
    settings: {lags: 4}
  equation_order:
    description: "Equation 27's order: exchange rate, money, GDP, prices"
    settings: {order: [exchange_rate, base_money, gdp, price]}
    steps: [posterior]
  deflator:
    description: The GDP deflator in place of the CPI, from 1367Q3
    settings: {price: deflator, first: 1367Q3}
  data_scale:
    description: The prior on the covariance scaled by the data, in place of the identity
    settings: {scale_by_data: true}
  oil_recorded:
    description: Oil revenue as recorded, with its two faulty quarters
    settings: {oil: oil_revenue_recorded}
  predictive_means:
    description: Predictive means as point forecasts, as in equation 28, in place of medians
    settings: {point_forecast: mean}
    steps: [forecasts]
  to_1389:
    description: Data to 1389Q4
    settings: {last: 1389Q4}
    other_period: true
  to_1395:
    description: Data to 1395Q4
    settings: {last: 1395Q4}
    other_period: true

reconstruction:
  description: >-
    Money is ordered first and the responses are computed from transposed lag matrices, and the
    independent prior has a variance of 0.1, as in the public code that the paper builds on. Oil
    revenue is as recorded, since the paper fills nothing.
  settings:
    order: [base_money, exchange_rate, gdp, price]
    transposed: true
    variance_as_precision: true
    oil: oil_revenue_recorded
    hierarchical: false

tables:
  table_1: {title: One-step predictive mean and standard deviation}
  table_2: {title: "Root mean squared forecast errors, summed over the four variables"}
  table_3: {title: Posterior inclusion probabilities under full SSVS}
  table_4: {title: Responses to a unit shock to base money under SSVS-Wishart}
  peaks: {title: "Table 4 under each variant, computed correctly and transposed"}
  accuracy: {title: Forecast accuracy for each variable}
  forecast_tests: {title: Diebold-Mariano tests}
  convergence: {title: Convergence of the Gibbs samplers, diagnostic: true}
figures:
  both_ways: {title: "Responses to a shock to base money, computed correctly and transposed"}
  figure_1: {title: "One-step forecasts of the price level, SSVS against OLS"}
  figure_2: {title: Responses to a unit shock to base money under the diffuse prior (OLS)}
  figure_3: {title: Responses to a unit shock to base money under SSVS-Wishart}

claims:
  ols_worst:
    statement: OLS forecasts worst
    rule: >-
      OLS has the highest root mean squared error (RMSE) of the six priors, on average over the
      horizons. The probability is from a block bootstrap of the forecast dates
    rule_revised: &medians >-
      We changed the point forecasts from means to medians, since a few explosive draws decided the
      means. We also filled two faulty quarters of oil revenue.
    unaffected_by: [equation_order]
  ssvs_best:
    statement: SSVS-Wishart forecasts best
    rule: >-
      SSVS-Wishart has the lowest mean RMSE of the six priors. The probability is from a block
      bootstrap of the forecast dates
    headline: true
    rule_revised: *medians
    unaffected_by: [equation_order]
  sparse:
    statement: About 10 of the 104 coefficients matter
    rule: Under full SSVS, from 5 to 20 coefficients have an inclusion probability above 0.5
    rule_revised: &oil >-
      Only the data changed, as we filled two faulty quarters of oil revenue.
    unaffected_by: [predictive_means, data_scale]
  tighter_bands:
    statement: SSVS bands are narrower than those of OLS
    rule: >-
      SSVS-Wishart's band is on average narrower than that of OLS, both for GDP and for prices. The
      probability is from a parametric bootstrap of a VAR with the ten likeliest coefficients
    rule_revised: *oil
    unaffected_by: [predictive_means]
  money_raises_output:
    statement: A monetary shock raises output
    rule: &raises Under SSVS-Wishart, the median response is positive on average over 12 quarters
    headline: true
    rule_revised: &significance >-
      The first rule asked for a 10th percentile above zero, but the paper never claims significance.
      We also filled two faulty quarters of oil revenue.
    unaffected_by: [predictive_means]
  money_raises_prices:
    statement: A monetary shock raises prices
    rule: *raises
    headline: true
    rule_revised: *significance
    unaffected_by: [predictive_means]
  prices_last_longer:
    statement: Prices peak later and higher than output
    rule: The median response of prices peaks later and higher than that of output
    rule_revised: *oil
    unaffected_by: [predictive_means]
  prices_respond_faster:
    statement: Prices respond faster than output
    rule: >-
      Over the four quarters after the impact, the median response of prices is on average positive
      and above that of output
    rule_revised: The claim was added after the other results had been seen.
    unaffected_by: [predictive_means]

labels:
  ols_worst: OLS forecasts worst
  ssvs_best: SSVS forecasts best
  sparse: Few coefficients matter
  tighter_bands: SSVS narrows the bands
  money_raises_output: Money raises output
  money_raises_prices: Money raises prices
  prices_last_longer: Prices peak later and higher
  prices_respond_faster: Prices respond faster
  seasonal: seasonal dummies
  seasonal_and_break: seasonal and break dummies
  equation_order: equation 27's order
  deflator: the GDP deflator
  data_scale: a prior scaled by the data
  oil_recorded: oil revenue as recorded
  price: prices
  ssvs_full: full SSVS
  independent_wishart: independent Normal-Wishart
  hierarchical: hierarchical (ours)
  random_walk: random walk (ours)
  seasonal_walk: seasonal random walk (ours)
  const: constant
  intercept: constant
  mean_first_12: mean over 12 quarters
  price_sd: prices s.d.
  price_peak: peak of prices
  price_mean: mean of prices
  gdp_peak: peak of GDP
  transposed_price_peak: peak of prices, transposed
  transposed_price_mean: mean of prices, transposed
  transposed_gdp_peak: peak of GDP, transposed
  table_1_mean: Table 1, means
  table_1_sd: Table 1, standard deviations
