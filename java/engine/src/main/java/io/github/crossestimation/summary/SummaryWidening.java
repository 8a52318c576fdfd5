package io.github.crossestimation.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives a summary the columns of an interaction's levels that its rows did not have. Such a column
 * is 0, but is missing wherever the interaction's other columns are.
 */
public final class SummaryWidening {
  private SummaryWidening() {}

  /**
   * A copy with the named covariates.
   *
   * @param names of all the covariates that it is to have, in order
   * @param models for each, the place of its own covariate of that name, or else of a sibling
   */
  public static Summary of(Summary part, List<String> names, int[] models) {

    List<SummaryColumn> own = part.covariates();
    for (SummaryColumn column : own) {
      if (column.observed() > 0 && !names.contains(column.name())) {
        throw column.differsInType();
      }
    }
    List<SummaryColumn> wider = new ArrayList<>();
    IntStream.Builder picks = IntStream.builder();
    for (int j = 0; j < names.size(); j++) {
      SummaryColumn model = own.get(models[j]);
      boolean isNew = !model.name().equals(names.get(j));
      wider.add(
          isNew
              ? new SummaryColumn(
                  names.get(j), false, List.of(), model.anyMissing(), model.observed(), 0)
              : model);
      int first = SummaryColumn.width(own.subList(0, models[j]));
      for (int k = 0; k < model.width(); k++) {
        picks.add(isNew && k == 0 ? -1 : first + k);
      }
    }
    SummarySize.requireWidth(SummaryColumn.width(wider));
    IntStream.range(SummaryColumn.width(own), part.width()).forEach(picks);
    int[] columns = picks.build().toArray();
    SummarySize.of(part.with(wider, List.of()), part.cells().size()).requireRoom(2);
    return part.with(
        wider,
        part.cells().stream()
            .map(
                cell ->
                    new Summary.Cell(
                        cell.key(),
                        cell.moments().map(all -> all.refilled(columns, new double[0]))))
            .toList());
  }
}
