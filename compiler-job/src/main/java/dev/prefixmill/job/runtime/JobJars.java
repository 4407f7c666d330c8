package dev.prefixmill.job.runtime;

import dev.prefixmill.text.Folding;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Finds the jars to send to a cluster when the launcher, and not spark-submit, runs the driver. */
final class JobJars {
  private JobJars() {}

  /** The jars that a cluster's executors lack. */
  static String list() {
    return String.join(
        ",",
        Stream.concat(Stream.of(JobJars.class, Folding.class), libraries().stream())
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation().toString())
            .filter(location -> location.endsWith(".jar"))
            .distinct()
            .toList());
  }

  /** A class from each library that executors need and that Spark does not come with. */
  private static List<Class<?>> libraries() {
    List<Class<?>> found = new ArrayList<>();
    for (String name :
        List.of(
            "com.google.i18n.phonenumbers.PhoneNumberUtil",
            "org.apache.lucene.util.fst.FST",
            "org.apache.lucene.analysis.ar.ArabicStemFilter",
            "org.apache.lucene.analysis.ja.JapaneseTokenizer",
            "org.apache.commons.validator.routines.IBANValidator",
            "org.dhatim.fastexcel.reader.ReadableWorkbook",
            "org.jsoup.Jsoup",
            "com.fasterxml.aalto.stax.InputFactoryImpl",
            "org.codehaus.stax2.XMLInputFactory2",
            "org.apache.spark.sql.kafka010.KafkaSourceProvider",
            "org.apache.spark.kafka010.KafkaTokenUtil",
            "org.apache.kafka.clients.consumer.KafkaConsumer",
            "org.apache.commons.pool2.KeyedObjectPool")) {
      try {
        found.add(Class.forName(name, false, JobJars.class.getClassLoader()));
      } catch (ClassNotFoundException e) {
        // Left to spark-submit's --packages; only the format that needs it is affected.
      }
    }
    return found;
  }
}
