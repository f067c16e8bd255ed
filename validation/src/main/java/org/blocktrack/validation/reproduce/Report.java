package org.blocktrack.validation.reproduce;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.Backend;
import org.blocktrack.cli.report.Figure;
import org.blocktrack.cli.report.Page;

/** The page, with its figures also as files beside it. */
record Report(Tables tables, Plots plots, List<String> notes) {
  void write(Path html) {
    Page page = new Page("The DRBSGT paper's experiments, reproduced");
    page.paragraph(
        "Yousefian, Yevale and Kaushik, “Distributed Randomized Block Stochastic Gradient Tracking"
            + " Method”: regularised logistic regression with μ = 0.1 and batches of 100, run with"
            + " the paper's steps 10/(k + 10,000) and with steps tuned by one search. The paper"
            + " gives no rule for ATC, so ours is a reading. Nothing is tuned to resemble the"
            + " paper.");
    notes.forEach(page::paragraph);
    Figure overview = plots.overview();
    overview.write(html.resolveSibling("overview.svg"));
    page.heading("The paper's insights")
        .paragraph(
            "Each verdict is computed from the runs; where the settings disagree, they are counted."
                + " Equal gradient work is the paper's measure, in which a block costs 1/b of a"
                + " gradient. Equal rows read is close to equal time, since a block of the gradient"
                + " still needs whole rows. Lines that coincide hide each other: point at a name to"
                + " pick out its own.")
        .table(tables.verdicts())
        .foldingFigure(overview, true);
    page.heading("Table 3: the final objective")
        .paragraph(
            "Compare the order of the methods, not the values. The paper gives no start, labels,"
                + " scaling or budget, and x = 0, where f is ln 2 = 0.693 on any data, is better"
                + " than every entry in its table.")
        .table(tables.objectives());
    page.heading("Figure 1")
        .paragraph(
            "Lines are means and bands are 90% intervals. All agents start together, and on the"
                + " complete graph DRBSGT and DSGT stay so; a consensus error that is only rounding"
                + " is drawn as 0.");
    plots
        .details()
        .forEach(
            (name, figure) -> {
              figure.write(html.resolveSibling(name + ".svg"));
              page.foldingFigure(figure, name.endsWith("work"));
            });
    evidence(page.heading("The evidence on the paper's insights"), true);
    evidence(page.heading("Why: three claims of our own"), false);
    page.heading("What the paper leaves open")
        .facts(Assumptions.all())
        .heading("Settings and tuned steps")
        .table(tables.settings())
        .table(tables.tunedSteps())
        .paragraph("Backend: " + Backend.current())
        .write(html);
  }

  private void evidence(Page page, boolean fromThePaper) {
    for (Claim claim : Claim.values()) {
      if (claim.fromThePaper() == fromThePaper) {
        page.subheading(claim.statement).paragraph(claim.test).table(tables.evidence(claim));
      }
    }
  }
}
