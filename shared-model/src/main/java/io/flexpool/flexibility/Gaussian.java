package io.flexpool.flexibility;

/** The standard normal distribution, in which risks and confidences are reckoned. */
public final class Gaussian {
  private Gaussian() {}

  /** The value that is not exceeded with this probability; Hastings' formula, good to 0.0005. */
  public static double quantile(double probability) {
    double tail = Math.max(Math.min(probability, 1 - probability), 1e-12);
    double t = Math.sqrt(-2 * Math.log(tail));
    double size =
        t
            - (2.515517 + t * (0.802853 + t * 0.010328))
                / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    return Math.signum(probability - 0.5) * Math.max(size, 0);
  }

  /** The mean of the largest {@code share} of the distribution: 0 for all of it. */
  public static double meanOfLargest(double share) {
    double edge = quantile(share);
    return share >= 1 ? 0 : Math.exp(-edge * edge / 2) / Math.sqrt(2 * Math.PI) / share;
  }
}
