package dev.prefixmill.job.ingest.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports as analytics and ads products export them. A backslash and an n stand for a line end. */
class ExportsTest {
  private static ReadResult read(String text) {
    return ReadResult.of(text.replace("\\n", "\n") + "\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Keyword,Search term,Impr.\\nbid,tea,9\\nbid,jam,4\\n --,Total: Account,99",
        "Status,Search term,Impr.\\nAdded,tea,9\\nNone,jam,4\\nTotal: Other search terms, --,2",
        "Terme de recherche;Mot clé;Impr.\\ntea;a;9\\njam;a;4\\nTotal\u00a0: compte; --;5",
        "検索語句,キーワード,表示回数\\ntea,a,9\\njam,a,4\\n合計: アカウント, --,5",
        "Поисковый запрос,Клики,Показы\\ntea,0,9\\njam,0,4\\nИтого (аккаунт),--,5",
        "인기 검색어,클릭수,노출\\ntea,0,9\\njam,0,4\\n합계,0,13",
        "Suchbegriff;Anzahl Suchen\ntea;9\njam;4\nGesamt;13",
        "Bezeichnung,Suchen\\ntea,9\\njam,4\\nAndere,70",
        "query,device,count\\ntea,ALL,9\\ntea,phone,9\\njam,ALL,4",
        "query,page,count\ntea,home,9\nTEA,ALL,9\njam,home,4",
        "query,page,count\\ntea,Gesamt,9\\ntea,home,9\\njam,home,4",
        "<html><table><tr><td><table><tr><td>Report</table></table><table><thead><tr><th>Search&nbsp;term<th>Searches<tbody><tr><td><b>te</b>a<td>9<tr><td>j&#97;m<td>4<tfoot><tr><td>Total<td>13</table>",
        "<table><tr><th>Site<th>Query<th>Count<tr><td rowspan=2>a<td>tea<td>9<tr><td>jam<td>4</table>",
        "<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'><Worksheet ss:Name='a'><Table><Row><Cell><Data>query</Data></Cell><Cell ss:Index='3'><Data>count</Data></Cell></Row><Row><Cell><Data>tea</Data></Cell><Cell/><Cell><Data ss:Type='Number'>9</Data></Cell></Row><Row><Cell><Data>jam</Data></Cell><Cell ss:Index='3'><Data>4</Data></Cell></Row></Table></Worksheet></Workbook>",
        "{\"tea\":9,\"jam\":4}",
        "{\"query\":\"last week\",\"rows\":[{\"search\":\"tea\",\"count\":9},{\"search\":\"jam\",\"count\":4}]}",
        "{\"meta\":{\"took\":3,\"pages\":1,\"size\":2},\"data\":{\"tea\":{\"searches\":9},\"jam\":{\"searches\":4}}}",
        "{\"2026-05-01\":[{\"label\":\"tea\",\"nb_visits\":9}],\"2026-05-02\":[{\"label\":\"jam\",\"nb_visits\":4}]}",
        "{\"data\":[{\"q\":\"tea\",\"count\":9}]}\\n{\"data\":[{\"q\":\"jam\",\"count\":4}]}",
      })
  void onlyTheQueriesAreRead(String export) {
    assertThat(read(export).counts()).containsExactly("tea=9", "jam=4");
  }

  @Test
  void whatOnlyLooksLikeATotalIsKept() {
    assertThat(
            read("query,scope,count\\ntotal war: rome,All,9\\ntea,All,5\\ntea,Books,8\\nall,Books,1")
                .counts())
        .containsExactly("total war: rome=9", "tea=5", "tea=8", "all=1");
  }

  @Test
  void aTermThatIsAlsoAHeadingIsATerm() {
    assertThat(read("{\"tea\":9,\"search\":4}").counts()).containsExactly("tea=9", "search=4");
  }

  @Test
  void aCatalogueMayBeKeyedByIdOrWrapped() {
    for (String json :
        List.of(
            "{\"a1\":{\"商品名\":\"Tea\"},\"a2\":{\"商品名\":\"Jam\"}}",
            "{\"products\":[{\"id\":\"a1\",\"title\":\"Tea\"},{\"id\":\"a2\",\"title\":\"Jam\"}]}")) {
      assertThat(ReadResult.of(json, ReadOptions.defaults().forCatalog()).searches())
          .map(item -> item.item() + item.text())
          .containsExactly("a1Tea", "a2Jam");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Year,Month,Day,query\\n2026,5,7,tea | 2026-05-07T00:00:00Z",
            "query,Tag,Monat,Jahr,Stunde\\ntea,7,Mai,2026,13 | 2026-05-07T13:00:00Z",
        "year,month,day,time,query\\n2026,05,07,13:45:10,tea | 2026-05-07T13:45:10Z",
            "year,month,ts,query\\n2026,5,2026-05-07T01:02:03Z,tea | 2026-05-07T01:02:03Z",
        "query,requestTime\\ntea,2026-05-07 01:02:03 | 2026-05-07T01:02:03Z",
            "Data,Consulta\\n13/05/2026,tea | 2026-05-13T00:00:00Z"
      })
  void theTimeIsFound(String log, String time) {
    assertThat(read(log).times()).containsExactly(time);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "query,seen\\ntea,2026-05-01 10:00\\njam,2026-05-02 11:00 | --column time=seen",
        "query,year\\ntea,2025\\njam,2026 | --column time=year",
        "query,peer\\ntea,192.0.2.1\\njam,192.0.2.2 | --column user=peer",
        "query,shopper_ref\\ntea,a\\njam,b | --column user=shopper_ref",
        "pk,query,amount\\n1,tea,9\\n2,jam,4\\n3,ham,7 | --column count=amount",
        "date,query,hits\\n2026-05-01,tea,9 | --column count=hits",
        "id,query\\n7,tea\\n3,jam | ",
        "pk,query\\n1,tea\\n2,jam\\n3,ham | ",
        "ref,query\\n8812001,tea\\n1200345,jam | ",
        "query,tag,data\\ntea,x,y | "
      })
  void anUnusedColumnIsNamedWithItsOptionAndAnIdIsNoCount(String log, String option) {
    assertThat(read(log).report().warnings())
        .map(warning -> warning.replaceAll(".* give |\\.$", ""))
        .isEqualTo(Stream.ofNullable(option).toList());
  }

  @Test
  void aCoverSheetIsPassedOver() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet cover = book.newWorksheet("Summary");
      cover.value(0, 0, "Search Terms");
      cover.value(1, 0, "May 2026");
      Worksheet data = book.newWorksheet("Dataset1");
      data.value(0, 0, "Search Term");
      data.value(0, 1, "Total Unique Searches");
      data.value(1, 0, "tea");
      data.value(1, 1, 9);
    }
    assertThat(ReadResult.of(bytes.toByteArray(), ReadResult.DEFAULTS).counts())
        .containsExactly("tea=9");
    assertThat(ReadResult.of(withoutStyles(bytes.toByteArray()), ReadResult.DEFAULTS).counts())
        .containsExactly("tea=9");
  }

  private static byte[] withoutStyles(byte[] workbook) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Path file = Files.write(Files.createTempFile("workbook", ".xlsx"), workbook);
    try (ZipFile in = new ZipFile(file.toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part : Collections.list(in.entries())) {
        if (!part.getName().endsWith("styles.xml")) {
          out.putNextEntry(new ZipEntry(part.getName()));
          in.getInputStream(part).transferTo(out);
        }
      }
    } finally {
      Files.delete(file);
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2026-05-01 10:00:00,123 ERROR boom\\n2026-05-01 10:00:01,123 INFO up\\n2026-05-01 10:00:02,123 INFO up | lines with times",
        "Starting up\\nready\\nloading\\njava.lang.Error\\n\tat a.b.C.run(C.java:13)\\n\tat a.b.D.main(D.java:2) | stack traces",
        "hello\\nworld\\nagain\\nINFO: started\\nWARNING: low disk | a program's messages",
        "port = 80\\nhost = a\\nready | settings"
      })
  void aTextThatIsNotQueriesIsRefusedWithWhatWasSeen(String text, String seen) {
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll(seen, "--format");
  }

  @Test
  void oddQueriesAreStillQueries() {
    assertThat(
            read("tea\\nwww.example.com\\nat home (film)\\nERROR 404\\n3:10 to yuma\\ne=mc2\\nINFO desk")
                .searches())
        .hasSize(7);
  }

  @Test
  void aTablePastTheLimitIsRefused() {
    assertThatThrownBy(() -> read("<table>" + "<tr>".repeat(2_000_001)))
        .hasMessageContaining("past the limits");
  }
}
