package dev.prefixmill.cli;

import dev.prefixmill.spark.Prefixmill;
import org.apache.spark.sql.SparkSession;

/**
 * A Spark application that makes a table of searches, erases one user's, and compiles it as a
 * notebook would.
 */
public final class TableWriter {
  private TableWriter() {}

  /** Takes the table's format, its folder, a store for the folder and a store for a DataFrame. */
  public static void main(String[] arguments) {
    SparkSession spark =
        SparkSession.builder()
            .config("spark.ui.enabled", "false")
            .config("spark.sql.shuffle.partitions", "2")
            .getOrCreate();
    spark.sql(
        "create table searches using "
            + arguments[0]
            + " location '"
            + arguments[1]
            + "' as select if(id < 5, 'erased query', 'kept query') as query, concat('u', id) as user_id, timestamp '2026-03-01 12:00:00Z' as time from range(10)");
    spark.sql("delete from searches where query = 'erased query'");
    Main.main(new String[] {"compile", "--store", arguments[2], "table:searches"});
    Prefixmill.compile(spark.table("searches"), arguments[3]);
    System.out.println("rows afterwards: " + spark.table("searches").count());
    spark.stop();
  }
}
