package example;

import io.github.crossestimation.CrossEstimation;
import io.github.crossestimation.TrialCheck;
import io.github.crossestimation.data.Outcome;
import io.github.crossestimation.data.Study;
import io.github.crossestimation.data.Table;
import io.github.crossestimation.infer.Findings;
import io.github.crossestimation.infer.ReportTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.input.BOMInputStream;

/**
 * A whole analysis of the Mayo Clinic's trial in primary biliary cholangitis, which is `pbc` in R's
 * survival package. The manual's page on Java says how to write its file.
 */
public final class FromCsv {
  private FromCsv() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      throw new IllegalArgumentException("Give the path of pbc.csv.");
    }
    Table table = read(Path.of(args[0])).withMissingCodes("NA").withCategories("stage");
    double[] days = table.numbers("time");
    double[] died = table.indicator("status", "2");
    Study study =
        table
            .study("trt", "placebo", List.of("age", "sex", "bili", "albumin", "chol", "stage"))
            .withIds(table.text("id"))
            .withOutcome(Outcome.hazardRatio("death", days, died))
            .withOutcome(Outcome.restrictedMean("days lived in five years", days, died, 1826));
    Findings findings =
        CrossEstimation.withDefaults()
            .withSeed(1)
            .analyse(study.withSubgroups(table.factor("sex")));

    System.out.println(TrialCheck.withDefaults().check(study) + "\n");
    System.out.println(findings + "\n");
    Path saved = Files.write(Path.of("pbc.findings"), findings.toBytes());
    System.out.println(ReportTable.of(Findings.fromBytes(Files.readAllBytes(saved))));
  }

  private static Table read(Path file) throws IOException {
    // Spreadsheets begin a file with a byte order mark.
    try (InputStream in = BOMInputStream.builder().setPath(file).get();
        CSVParser parser = CSVParser.parse(in, StandardCharsets.UTF_8, CSVFormat.DEFAULT)) {
      List<List<String>> lines = parser.stream().map(CSVRecord::toList).toList();
      if (lines.size() < 2) {
        throw new IllegalArgumentException(file + " needs a header, and then rows.");
      }
      return Table.ofRows(lines.get(0), lines.subList(1, lines.size()));
    }
  }
}
