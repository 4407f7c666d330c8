package dev.prefixmill.job.ingest.table;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.source.TableAddress;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Gives a caller's DataFrame a name for as long as a job reads it as a table. */
public final class DatasetView implements AutoCloseable {
  private final SparkSession spark;
  private final String name;

  private DatasetView(SparkSession spark, String name) {
    this.spark = spark;
    this.name = name;
  }

  /**
   * The view is global, because the job has a session of its own. Its name is new each time, so an
   * incremental compile takes its rows for new ones.
   */
  public static DatasetView of(Dataset<Row> rows) {
    if (rows.isStreaming()) {
      throw Failure.usage("the DataFrame is a stream; compile a batch of it, as in foreachBatch");
    }
    String name = TableAddress.DATASET_VIEW + UUID.randomUUID().toString().replace("-", "");
    // Dropping a view drops what is cached of its plan, so its plan must not be the caller's.
    rows.where("'" + name + "' is not null").createOrReplaceGlobalTempView(name);
    return new DatasetView(rows.sparkSession(), name);
  }

  /** The name of the view as a log. */
  public String address() {
    return TableAddress.PREFIX + spark.conf().get("spark.sql.globalTempDatabase") + "." + name;
  }

  @Override
  public void close() {
    spark.catalog().dropGlobalTempView(name);
  }
}
