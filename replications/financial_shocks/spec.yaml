title: Financial shocks by sign restrictions
citation: >-
  Fallahi and Rahmani, "Identifying the role of financial shocks in Iran's economic fluctuations,
  with sign restrictions and Bayesian estimation" (in Persian), accepted 1398/2019.
says: >-
  The paper identifies Bayesian VARs by the signs of their impact responses. It finds that supply
  shocks have the largest share of output and inflation, but that shocks to stock prices and to loan
  supply matter too, and weighed more in the recession of 1390-94.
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
    description: Supply need not raise investment in model 1, as that sign is unclear in our text
    settings: {models: ["1", A], other_signs: [["1", investment, supply, ""]]}
  with_b:
    description: The investment shock must raise loans in model 2, as that sign is unclear in our text
    settings: {models: ["2", B], other_signs: [["2", loans, investment, +]]}
  through_quarter_3:
    description: >-
      Signs that hold through quarter 3, with joint sampling, because many VAR draws then have no
      rotation that meets them
    settings: {through: 3, sampling: joint}
  joint:
    description: Joint sampling, which weights each VAR draw by its chance of meeting the signs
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
    description: The most central of 100 valid rotations for each VAR draw (Blake and Mumtaz's example 7)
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
      In models 1 and 2, supply has the largest median share of both variances at 20 quarters. The
      probability is that it is the largest, for the variable and model where that is least likely
    headline: true
    rule_revised: >-
      We reworded the claim, since the paper says "the largest share" and not "most". We also defined
      its probability after seeing results, at first against one rival shock at a time.
  financial_matters:
    statement: Financial shocks matter for GDP
    rule: >-
      The financial shock in model 1 and loan supply in model 2 each have a median share of GDP's
      variance above 0.10 at 20 quarters. The probability is the smaller of the two models'
    headline: true
    rule_revised: &probability_added >-
      The rule is unchanged, but we chose how to combine the models' probabilities after seeing
      results.
  loans_beat_housing:
    statement: Loan supply matters more than house prices
    rule: Loan supply has the larger median share of GDP's variance at 20 quarters, in model 2
    unaffected_by: [without_a]
  policy_least_for_inflation:
    statement: Monetary policy explains least of inflation
    rule: >-
      In model 1, the monetary shock has the smallest median share of inflation's variance on impact.
      The probability is that it is the smallest of all
    unaffected_by: [with_b]
    rule_revised: >-
      We moved the rule from 20 quarters to the impact. The paper's own table fails the earlier rule,
      with three shocks tied at 0.16, and its impact row supports the claim best. We first took the
      probability against one rival shock at a time, which overstated it.
  recent_recession:
    statement: Financial shocks weighed more in 1390-94
    rule: >-
      In both models, the financial shock's median share of all shocks' absolute contributions to GDP
      growth is larger in 1390-94 than in other years. The probability is the smaller of the two models'
    headline: true
    rule_revised: >-
      We now judge the claim on all draws. The earlier rule used only the draw nearest the median
      responses, and another seed could reverse it.
  robust_to_rate:
    statement: Dropping the deposit rate changes little
    rule: >-
      In both models, the shock with the largest share of GDP's variance at 20 quarters is the same
      with and without the deposit rate. The probability is that this shock is the largest of all, in
      the model where that is least likely
    rule_revised: *probability_added

labels:
  supply_largest: Supply has the largest share
  financial_matters: Financial shocks matter for GDP
  loans_beat_housing: Loans outweigh house prices
  policy_least_for_inflation: Policy explains least of inflation
  recent_recession: Finance weighed more in 1390-94
  robust_to_rate: Robust to dropping the rate
  without_a: Supply need not raise investment
  with_b: Investment must raise loans
  joint: Joint sampling
  diffuse: Diffuse prior
  nearest_of_100: Most central of 100 rotations
  gap_from_equal: Gap from 1/n
  gap_from_printed: Gap from the printed shares
  distinct_vars: Distinct VAR draws
  tries_a_rotation: Tries for each rotation
  correct: Correct sampler
  constant: Equal shares, with no data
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
