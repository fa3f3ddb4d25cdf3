from wendewerk.model.lp.session import DUAL, PRIMAL, Highs


def test_no_warm_start_leaves_highs_to_compute_exact_edge_weights():
    """A dual run after a primal one keeps the first run's choice. On the expansion benchmark that took ten minutes."""
    for options in (PRIMAL, DUAL):
        (highs := Highs()).set(**options)
        assert highs.getOptionValue("simplex_dual_edge_weight_strategy")[1] == 1
