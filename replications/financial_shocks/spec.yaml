title: Financial shocks by sign restrictions
citation: >-
  Fallahi and Rahmani, "Identifying the role of financial shocks in Iran's economic fluctuations,
  with sign restrictions and Bayesian estimation" (in Persian), accepted 1398/2019.
says: >-
  In Bayesian VARs identified by the signs of impact responses, supply shocks explain most of output
  and inflation, but shocks to stock prices and to loan supply matter too, and weighed more in the
  recession of 1390-94.
frequency: quarterly
series:
  [gdp_adjusted, cpi_adjusted, deposit_rate, investment_adjusted, stock_index_adjusted,
   loans_adjusted, house_price_adjusted]

settings:
  first: 1370Q1
  last: 1395Q4
  models: ["1", "2", A, B]  # A and B are 1 and 2 without the deposit rate and the monetary shock
  lags: 4
  prior: dummy_observations  # or diffuse
  sampling: per-draw
  through: 0
  other_signs: []  # changes to model_1.csv and model_2.csv, as [model, variable, shock, sign]
  nearest_of: 1
  statistic: median
  horizon: 20
  draws: 8000
  draws_without_data: 4000
  max_tries: 5000000
quick: {draws: 80, draws_without_data: 80}

steps:
  model: {for_each: {name: models}, memory_mb: 1000, minutes: 15}

every_variant: {draws: 800, draws_without_data: 0}
variant_jobs: 3
variants:
  without_a:
    description: Without the sign that the text does not place in model 1 (supply raises investment)
    settings: {other_signs: [["1", investment, supply, ""]]}
  with_b:
    description: With the sign that the text does not place in model 2 (investment raises loans)
    settings: {other_signs: [["2", loans, investment, +]]}
  through_quarter_3:
    description: >-
      Restrictions through quarter 3, sampled jointly, because many VAR draws then have no rotation
      for a per-draw search to find
    settings: {through: 3, sampling: joint}
  joint:
    description: Joint sampling, which weights each VAR draw by its chance of passing
    settings: {sampling: joint}
  diffuse:
    description: A diffuse prior
    # On the short sample of `bundled`, many diffuse draws have no rotation: give up on them sooner.
    settings: {prior: diffuse, max_tries: 500000}
  mean_shares:
    description: Posterior means of the shares, not medians
    settings: {statistic: mean}
    steps: []
  nearest_of_100:
    description: For each VAR draw, the rotation nearest the median of 100 (Blake and Mumtaz's example 7)
    settings: {nearest_of: 100}
  to_1393:
    description: Data to 1393Q4
    settings: {last: 1393Q4}

tables:
  table_1: {title: Sign restrictions of model 1, series: []}
  table_2: {title: Sign restrictions of model 2, series: []}
  table_3:
    title: Variance shares in model 1
    series: &one [gdp_adjusted, cpi_adjusted, deposit_rate, investment_adjusted, stock_index_adjusted]
  table_4:
    title: Variance shares in model 2
    series: &two
      [gdp_adjusted, cpi_adjusted, deposit_rate, investment_adjusted, loans_adjusted, house_price_adjusted]
  table_5: {title: Variance shares in model 1 without the deposit rate (appendix A), series: *one}
  table_6: {title: Variance shares in model 2 without the deposit rate (appendix B), series: *two}
  restrictions_alone: {title: "Impact variance shares from the restrictions alone, beside the posterior"}
  equal_shares: {title: "How near each variant comes to equal shares, and to the printed ones"}
  sampler: {title: The search for rotations, diagnostic: true}
figures:
  figure_1: {title: Historical decomposition of GDP growth in model 1, series: *one}
  figure_2: {title: Historical decomposition of real stock returns in model 1, series: *one}
  figure_3: {title: Responses to a financial shock in model 1, series: *one}
  figure_4: {title: Historical decomposition of GDP growth in model 2, series: *two}
  figure_5: {title: Historical decomposition of real loan growth in model 2, series: *two}
  figure_6: {title: Historical decomposition of real house-price growth in model 2, series: *two}
  figure_7: {title: Responses to a loan-supply shock in model 2, series: *two}
  figure_8: {title: Responses to a house-price shock in model 2, series: *two}
  figure_9: {title: Historical decomposition of GDP growth in appendix A, series: *one}
  figure_10: {title: Historical decomposition of GDP growth in appendix B, series: *two}

claims:
  supply_largest:
    statement: Supply explains most of GDP and of inflation
    rule: The largest median share of both at 20 quarters, in models 1 and 2
  financial_matters:
    statement: Financial shocks matter for GDP
    rule: A share of at least 0.10 for the financial shock in model 1 and loan supply in model 2
  loans_beat_housing:
    statement: Loan supply matters more than house prices
    rule: A larger share of GDP
  policy_least_for_inflation:
    statement: Monetary policy explains least of inflation
    rule: The smallest share, in model 1
  recent_recession:
    statement: Financial shocks weighed more in 1390-94
    rule: Their part of the absolute contributions to GDP is larger then than in the rest, in both models
  robust_to_rate:
    statement: Dropping the deposit rate changes little
    rule: The largest shock for GDP is the same in models 1 and A, and in 2 and B
