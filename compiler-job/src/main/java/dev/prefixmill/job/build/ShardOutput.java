package dev.prefixmill.job.build;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.ShardFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.ToLongFunction;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;

/** Writes one file of a base within a task, and reads it back. Any attempt at the task may win. */
public final class ShardOutput {
  /** Adds the entries to a {@link ShardWriter}, and finishes it. */
  public interface Content {
    ShardSummary write(OutputStream out) throws IOException;
  }

  private ShardOutput() {}

  /**
   * Writes the file under a name of the attempt's own. The executor that wrote it decodes all of it
   * again, so the driver need only compare checksums.
   *
   * @param from as in {@link ShardFile}
   * @param size what the manifest counts in it
   */
  public static ShardFile write(
      HadoopFolder folder,
      String extension,
      String from,
      Content content,
      ToLongFunction<ShardSummary> size) {
    String name = HadoopFolder.attemptName("attempt", "." + extension);
    ShardSummary summary;
    try (OutputStream out = folder.create(name)) {
      summary = content.write(out);
    } catch (IOException | FSError e) {
      throw folder.cannotWrite(name, e);
    }
    try (FSDataInputStream in = folder.open(name)) {
      byte[] written = new byte[Math.toIntExact(summary.bytes())];
      in.readFully(written);
      Shard.open(folder + "/" + name, ByteBuffer.wrap(written)).verify();
    } catch (IOException e) {
      throw folder.cannotRead(name, e);
    }
    return new ShardFile(name, from, size.applyAsLong(summary), summary.bytes(), summary.crc32c());
  }

  /** Gives the winning attempt's file its final name. */
  public static ShardFile commit(ShardFile won, int number, DraftVersion draft) {
    String name = ShardFile.name(number, FilenameUtils.getExtension(won.file()));
    draft.rename(won.file(), name);
    return new ShardFile(name, won.from(), won.queries(), won.bytes(), won.crc32c());
  }
}
