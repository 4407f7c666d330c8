package dev.prefixmill.job.clean;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.clean.AccentedWords.Spelling;
import dev.prefixmill.text.Homographs;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataType;

/** Publishes a query as several {@link Homographs} if its spellings are different words. */
final class HomographSplitter {
  private static final DataType WORDS =
      DataType.fromDDL("array<struct<marks string, text string, share double>>");

  private HomographSplitter() {}

  /**
   * For a scored query, the votes and text of each spelling that passes the floor, with tabs
   * between them all. It is empty unless it has several spellings, and some of those are not ASCII.
   */
  static Column spellings(int floor) {
    Column listed =
        expr(
            "array_join(transform(filter(spellings, s -> s.people >= "
                + floor
                + "), s -> concat(s.votes, '\\t', if(s.spelling = '', key, s.spelling))), '\\t')");
    return when(
            expr(
                "size(spellings) > 1 and exists(spellings, s -> octet_length(s.spelling) > length(s.spelling))"),
            listed)
        .otherwise("");
  }

  /**
   * Takes rows with those as {@code spelled}, and shares out each weight among the words. The keys
   * stay plain, beside a column that {@link #marked} adds to them.
   */
  static Dataset<Row> split(Dataset<Row> queries) {
    UDF2<String, String, List<Row>> words = HomographSplitter::wordsOf;
    Column all =
        when(col("spelled").equalTo(""), expr("array(struct('' as marks, text, 1d as share))"))
            .otherwise(udf(words, WORDS).withName("homographs").apply(col("text"), col("spelled")));
    return queries
        .withColumn("word", explode(all))
        .selectExpr("context", "key", "word.text", "weight * word.share as weight", "word.marks");
  }

  static Dataset<Row> marked(Dataset<Row> split) {
    return split.withColumn("key", concat(col("key"), col("marks"))).drop("marks");
  }

  private static List<Row> wordsOf(String text, String spelled) {
    String[] cells = spelled.split("\t", -1);
    List<Spelling> spellings = new ArrayList<>();
    for (int at = 0; at + 1 < cells.length; at += 2) {
      spellings.add(new Spelling(cells[at + 1], Long.parseLong(cells[at])));
    }
    List<Spelling> words = AccentedWords.among(spellings);
    double votes = words.stream().mapToDouble(Spelling::votes).sum();
    List<Row> rows = new ArrayList<>();
    for (Spelling word : words) {
      rows.add(RowFactory.create(Homographs.marks(rows.size()), word.text(), word.votes() / votes));
    }
    return rows.isEmpty() ? List.of(RowFactory.create("", text, 1.0)) : rows;
  }
}
