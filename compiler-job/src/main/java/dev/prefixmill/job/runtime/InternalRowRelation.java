package dev.prefixmill.job.runtime;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.TableScan;
import org.apache.spark.sql.types.StructType;

/**
 * A data source over rows that are already in Spark's own form. It spares the steps that touch
 * every event the cost of converting each to a {@link Row} and back.
 */
public final class InternalRowRelation extends BaseRelation implements TableScan {
  private final SparkSession spark;
  private final RDD<InternalRow> rows;
  private final StructType schema;

  private InternalRowRelation(SparkSession spark, RDD<InternalRow> rows, StructType schema) {
    this.spark = spark;
    this.rows = rows;
    this.schema = schema;
  }

  /** The DataFrame has the partitions of the RDD, in their order. */
  public static Dataset<Row> toDataFrame(
      SparkSession spark, RDD<InternalRow> rows, StructType schema) {
    return spark.baseRelationToDataFrame(new InternalRowRelation(spark, rows, schema));
  }

  /** The other way. Spark may reuse a row for the next, so copy whatever is kept. */
  public static JavaRDD<InternalRow> rowsOf(Dataset<Row> table) {
    return table.queryExecution().toRdd().toJavaRDD();
  }

  @Override
  public SQLContext sqlContext() {
    return spark.sqlContext();
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings(
      "unchecked") // This is how a relation that needs no conversion returns its rows.
  public RDD<Row> buildScan() {
    return (RDD<Row>) (RDD<?>) rows;
  }
}
