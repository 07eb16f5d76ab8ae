package org.offgrid.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.offgrid.table.Chart;
import org.offgrid.table.Column;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;

/** Charts, and what they show in words. */
public final class Report {
  public final List<Chart> charts = new ArrayList<>();
  public final List<String> findings = new ArrayList<>();

  /** Every point of the charts, one a row. */
  public Table table() {
    Column[] columns =
        Stream.of("chart", "series", "along", "value", "error")
            .map(Column::new)
            .toArray(Column[]::new);
    for (Chart chart : charts) {
      for (Chart.Series series : chart.series()) {
        for (int i = 0; i < series.x.length; i++) {
          columns[0].add(Double.NaN, chart.title);
          columns[1].add(Double.NaN, series.label == null ? chart.yLabel : series.label);
          columns[2].add(Numbers.round(series.x[i], 9));
          columns[3].add(Numbers.round(series.y[i], 9));
          columns[4].add(series.errors == null ? Double.NaN : Numbers.round(series.errors[i], 4));
        }
      }
    }
    Table table = new Table("The charts");
    Arrays.stream(columns).forEach(table::with);
    return table;
  }
}
