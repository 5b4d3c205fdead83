title: Financial shocks by sign restrictions
citation: >-
  Fallahi and Rahmani, "Identifying the role of financial shocks in Iran's economic fluctuations,
  with sign restrictions and Bayesian estimation" (in Persian), accepted 1398/2019.
says: >-
  In Bayesian VARs identified by the signs of impact responses, supply shocks have the largest share
  of output and inflation, but shocks to stock prices and to loan supply matter too, and weighed more
  in the recession of 1390-94.
frequency: quarterly
series:
  [gdp_adjusted, cpi_adjusted, deposit_rate, investment_adjusted, stock_index_adjusted,
   loans_adjusted, house_price_adjusted]
headline: {table: table_3, figure: shares}

settings:
  first: 1370Q1
  last: 1395Q4
  models: ["1", "2", A, B]  # A and B are 1 and 2 without the deposit rate and the monetary shock
  lags: 4
  prior: dummy_observations  # or diffuse
  sampling: per-draw  # or joint
  through: 0  # the last horizon at which the signs hold
  other_signs: []  # changes to model_1.csv and model_2.csv, as [model, variable, shock, sign]
  nearest_of: 1  # the rotations found for each VAR draw, of which the most central is kept
  conjecture: false  # true makes the two mistakes of reconstruction.py
  statistic: median  # or mean
  horizon: 20
  bands: true  # of responses and shares, for the figures and the scorecard
  draws: 8000
  draws_without_data: 4000  # to show what the signs say alone
  draws_with_reuse: 1000  # to show the first mistake without the second
  max_tries: 5000000  # rotations for one VAR draw, which is then replaced
quick: {draws: 80, draws_without_data: 80, draws_with_reuse: 20}

steps:
  model: {for_each: {name: models}, memory_mb: 1000, minutes: 5}

every_variant: {draws: 800, bands: false, draws_without_data: 0, draws_with_reuse: 0}
variant_jobs: 3
# A variant that lists `models` reruns only those, and uses the main results for the others.
variants:
  without_a:
    description: Without the sign that the text does not place in model 1 (supply raises investment)
    settings: {models: ["1", A], other_signs: [["1", investment, supply, ""]]}
  with_b:
    description: With the sign that the text does not place in model 2 (investment raises loans)
    settings: {models: ["2", B], other_signs: [["2", loans, investment, +]]}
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
    other_period: true

reconstruction:
  description: >-
    Each shock takes the last column of the rotation that has its signs, even one that another shock
    has taken, and the prior's dummy rows are scaled by variances in place of standard deviations.
  settings: {conjecture: true, draws_without_data: 0, draws_with_reuse: 0}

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
  explanations: {title: "How near the correct sampler, a constant and the conjecture come to the printed shares"}
  unrestricted: {title: Unrestricted impact responses that the paper describes in words}
  sampler: {title: The search for rotations, diagnostic: true}
figures:
  shares: {title: "Variance shares in model 1: printed, reconstructed and correct", series: *one}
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

# Each rule is a set of comparisons between posterior medians, and holds if all do. Its probability
# is that of its weakest part, where a part is all the comparisons for one variable in one model.
claims:
  supply_largest:
    statement: Supply has the largest share of GDP's variance and of inflation's
    rule: >-
      Its median share of both at 20 quarters exceeds every other shock's, in models 1 and 2. The
      probability is that of its being the largest, in the variable and model where that is least likely
    headline: true
    rule_revised: >-
      Reworded after results had been seen, since the paper says "the largest share" and not "most".
      Its probability was defined then too, at first against one rival at a time.
  financial_matters:
    statement: Financial shocks matter for GDP
    rule: >-
      The financial shock in model 1 and loan supply in model 2 each have a median share above 0.10 at
      20 quarters. The probability is the smaller of the two
    headline: true
    rule_revised: &probability_added >-
      The rule is unchanged, but how its parts make one probability was chosen after results had
      been seen.
  loans_beat_housing:
    statement: Loan supply matters more than house prices
    rule: Loan supply has the larger median share of GDP's variance at 20 quarters, in model 2
    unaffected_by: [without_a]
  policy_least_for_inflation:
    statement: Monetary policy explains least of inflation
    rule: >-
      It has the smallest median share on impact, in model 1. The probability is that of its being the
      smallest of all
    unaffected_by: [with_b]
    rule_revised: >-
      Moved from 20 quarters to the impact after results had been seen. The paper's own table fails
      the earlier rule, with three shocks tied at 0.16, and its impact row supports the claim best.
      Its probability was at first taken against one rival at a time, which overstated it.
  recent_recession:
    statement: Financial shocks weighed more in 1390-94
    rule: >-
      Their median part of the absolute contributions to GDP is larger then than in the rest, in both
      models. The probability is the smaller of the two
    headline: true
    rule_revised: >-
      Judged on all draws after results had been seen. The earlier rule used the median-target draw
      alone, and another seed could reverse it.
  robust_to_rate:
    statement: Dropping the deposit rate changes little
    rule: >-
      The largest shock for GDP at 20 quarters is the same in models 1 and A, and in 2 and B. The
      probability is that of its being the largest of all, in the model where that is least likely
    rule_revised: *probability_added

labels:
  supply_largest: Supply has the largest share
  financial_matters: Financial shocks matter for GDP
  loans_beat_housing: Loans outweigh house prices
  policy_least_for_inflation: Policy explains least of inflation
  recent_recession: Finance weighed more in 1390-94
  robust_to_rate: Robust to dropping the rate
  without_a: Without sign (a)
  with_b: With sign (b)
  joint: Joint sampling
  diffuse: Diffuse prior
  nearest_of_100: Nearest of 100 rotations
  gap_from_equal: Gap from 1/n
  gap_from_printed: Gap from the printed shares
  distinct_vars: Distinct VAR draws
  tries_a_rotation: Tries for each rotation
  correct: Correct sampler
  constant: A constant over n, with no data
  columns_reused: Columns reused (conjecture)
  reconstruction: Columns reused, prior scaled by variances (conjecture)
  mean_error: Mean absolute error
  close: Within 0.05
  correlation: Correlation within rows
  all_distinct: Draws with n distinct shocks, %
  distinct_shocks: Distinct shocks in a draw
  paper: The paper says
  correct_median: Correct, median
  correct_agrees: Correct agrees
  reconstructed_median: Conjecture, median
  reconstructed_agrees: Conjecture agrees
