package io.github.crossestimation.bridge;

import io.github.crossestimation.infer.Tipping;
import io.github.crossestimation.infer.TippingPoint;
import java.util.List;
import java.util.stream.IntStream;

/** A saved result's tipping points, or one effect's p-values over a grid of shifts. */
final class TippingJob {
  private TippingJob() {}

  static void run(Fields in, Fields out) {
    List<Tipping> searches =
        Tipping.of(
            StoredEffects.read(in),
            k ->
                in.has("lower")
                    ? EffectJobs.hypothesis(in.numbers("lower")[k], in.numbers("upper")[k])
                    : null,
            in.number("conf.level"));
    if (in.has("search")) {
      Tipping search = searches.get(in.integer("search"));
      double[] inControl = in.numbers("in.control");
      double[] inArm = in.numbers("in.arm");
      out.put(
          "p.value",
          IntStream.range(0, inArm.length)
              .mapToDouble(k -> search.at(inArm[k], inControl[k]).pValue())
              .toArray());
      return;
    }
    List<TippingPoint> points =
        searches.stream().flatMap(search -> search.points().stream()).toList();
    out.putTexts("comparison", points.stream().map(point -> point.effect().arm()).toList());
    out.putTexts("outcome", points.stream().map(TippingPoint::outcome).toList());
    out.putTexts("points:arm", points.stream().map(TippingPoint::shiftedArm).toList());
    out.putEach("points:missing", points, TippingPoint::missingShare);
    out.putEach("points:delta", points, TippingPoint::delta);
    FindingsReply.writeEffects("points:", points.stream().map(TippingPoint::effect).toList(), out);
  }
}
