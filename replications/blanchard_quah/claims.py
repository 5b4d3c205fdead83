from replications.blanchard_quah.analysis import VARIABLES
from replikit.estimates import Estimates
from replikit.findings import Finding


def integrated(estimates: Estimates) -> Finding:
    holds, parts = True, []
    for name in VARIABLES:
        level, change = (
            estimates["tests"].unit_roots[f"log_{name}_{form}", "adf_constant"]
            for form in ("level", "difference")
        )
        holds &= change.rejects and not level.rejects
        parts.append(f"{name} {level.p_value:.3f} and {change.p_value:.3f}")
    return Finding(
        holds, f"ADF p-values in levels and differences: {'; '.join(parts)}.", estimates.basis()
    )


def no_cointegration(estimates: Estimates) -> Finding:
    trace, critical = estimates["tests"].johansen.loc["rank_0", ["trace", "trace_critical"]]
    evidence = f"The trace statistic is {trace:.2f}, against a critical value of {critical:.2f}."
    return Finding(trace < critical, evidence, estimates.basis())


def four_lags(estimates: Estimates) -> Finding:
    aic = estimates["tests"].criteria["aic"]
    evidence = f"AIC is lowest at lag {aic.idxmin()} ({aic.min():.2f}); at 4 it is {aic[4]:.2f}."
    return Finding(aic.idxmin() == 4, evidence, estimates.basis())


def _most_of(estimates: Estimates, position: int) -> Finding:
    share = estimates["shocks"].shares.at(9, position, position)
    band = f" (68% band {share.lower:.0f}-{share.upper:.0f}%)" if share.upper > share.lower else ""
    return Finding(
        share.value > 50, f"The share at 10 years is {share.value:.1f}%{band}.", estimates.basis()
    )


def supply_drives_output(estimates: Estimates) -> Finding:
    return _most_of(estimates, 0)


def demand_drives_unemployment(estimates: Estimates) -> Finding:
    return _most_of(estimates, 1)


def demand_fades(estimates: Estimates) -> Finding:
    impact, later = estimates["shocks"].levels.value[[0, 6], 0, 1]
    evidence = (
        f"The effect on the level of GDP is {impact:.2f}% on impact and {later:.2f}% in year 7."
    )
    return Finding(abs(later) < abs(impact) / 4, evidence, estimates.basis())


def findings(estimates: Estimates) -> list[str]:
    results = estimates.across_variants("shocks")
    main, shares = results["main"], [result.shares.value[9, 0, 0] for result in results.values()]
    share, impact = main.shares.at(9, 0, 0), main.responses.value[0]
    measured = [
        each.residual_sd[1] for name, each in results.items() if name.startswith("measured")
    ]
    return [
        f"Supply explains {share.value:.1f}% of the variance of GDP growth at 10 years. On "
        f"{len(main.periods)} observations the 68% band runs from {share.lower:.0f}% to "
        f"{share.upper:.0f}%, and across the variants the share runs from {min(shares):.0f}% to "
        f"{max(shares):.0f}%.",
        f"On impact, a demand shock moves GDP by {impact[0, 1]:+.1f}% and the labour variable by "
        f"{impact[1, 1]:+.1f}%. That variable's residual standard deviation is "
        f"{main.residual_sd[1]:.1f}% here, against {min(measured):.1f}% to {max(measured):.1f}% in "
        "the variants with measured unemployment.",
    ]
