rule vpa:
    """Diagnose the VPA, where the assessment is one that fishref fitted."""
    input:
        stamp("vpa"),
        **stored("stock"),
    output:
        **tables("vpa_fit", "vpa_numbers", "vpa_indices", "vpa_residuals", "vpa_ridge"),
        **tables("vpa_retrospective", "vpa_mohn", "vpa_jackknife", "vpa_sensitivity"),
        **tables("vpa_profile", "vpa_bootstrap", "vpa_notes"),
        inputs=directory("results/{stock}/vpa_inputs"),
        record=record("vpa"),
    log:
        "logs/{stock}/vpa.log",
    priority: TABLES
    params:
        command=step("vpa", "steps.vpa:run", settings=["seed", "vpa_diagnostics"]),
    shell:
        "{params.command}"
