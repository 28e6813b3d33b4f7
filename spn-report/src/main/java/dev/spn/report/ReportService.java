package dev.spn.report;

import dev.spn.api.link.Reporter;
import dev.spn.api.net.Model;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.report.Chart;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Context;
import dev.spn.report.chart.ResultCharts;
import dev.spn.report.chart.SamplePathCharts;
import dev.spn.report.figure.Picture;
import dev.spn.report.page.ReportPage;
import java.util.ArrayList;
import java.util.List;

/** The service that makes reports and plots. */
public final class ReportService implements Reporter {
  private final Context context;
  private final ResultCharts plots;

  /** Provides the service to spn-core. */
  public static final class Provider implements ServiceProvider<Reporter> {
    @Override
    public Class<Reporter> type() {
      return Reporter.class;
    }

    @Override
    public Reporter create(Context context) {
      return new ReportService(context);
    }
  }

  private ReportService(Context context) {
    this.context = context;
    plots = new ResultCharts(context::warn);
  }

  @Override
  public String report(Model model, ReportRequest request, Studies studies) {
    return new ReportPage(model, request, studies, context).write();
  }

  @Override
  public String plot(Results results) {
    List<Picture> pictures = new ArrayList<>(plots.curves(results, null));
    pictures.addAll(new SamplePathCharts(results, context).averages(null));
    plots.values(results).ifPresent(pictures::add);
    return Picture.sheet(pictures).document();
  }

  @Override
  public String plotSweep(List<SweepPoint> points) {
    return Picture.sheet(plots.sweep(points)).document();
  }

  @Override
  public String plotCharts(List<Chart> charts) {
    return Picture.sheet(plots.draw(charts)).document();
  }
}
