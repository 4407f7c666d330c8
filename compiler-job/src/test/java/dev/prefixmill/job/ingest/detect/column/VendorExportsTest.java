package dev.prefixmill.job.ingest.detect.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.job.ingest.ReadResult;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Apostrophes in the examples stand for quotes. */
class VendorExportsTest {
  private static final String EVENT =
      "{'event_date':'20260501','event_timestamp':'1777629600000000','event_params':[{'key':'term','value':{'string_value':'bid'}},{'key':'shop','value':{'string_value':'de'}}%s],'user_id':null,'user_pseudo_id':'7.1','collected_traffic_source':{'manual_term':'bid'},'session_traffic_source_last_click':{'manual_campaign':{'term':'bid'},'google_ads_campaign':{'customer_id':'9'}}}\n";
  private static final String SEARCH =
      EVENT.formatted(",{'key':'search_term','value':{'string_value':'tea','int_value':null}}");

  private static ReadResult read(String log) {
    return read(log, ReadResult.DEFAULTS);
  }

  private static ReadResult read(String log, ReadOptions options) {
    return ReadResult.of(log.replace('\'', '"'), options);
  }

  @Test
  void ga4GivesItsSearchTermsWithTheirTimesAndUsers() {
    String number = ",{'value':{'string_value':null,'int_value':'501'},'key':'search_term'}";
    ReadResult read = read(SEARCH + EVENT.formatted("") + EVENT.formatted(number));
    assertThat(read.texts()).containsExactly("tea", "501");
    assertThat(read.times()).containsOnly("2026-05-01T10:00:00Z");
    assertThat(read.users()).containsOnly("7.1");
    assertThat(read.summary()).doesNotContainPattern("user = [^;]*customer_id");
  }

  @Test
  void ga4IsReadHoweverFewItsEventsOrRareItsSearches() {
    assertThat(read(SEARCH).texts()).containsExactly("tea");
    assertThat(read("[" + SEARCH + "]").texts()).containsExactly("tea");
    assertThat(read(EVENT.formatted("")).texts()).isEmpty();
    assertThat(read(EVENT.formatted("").repeat(10_001) + SEARCH).texts()).containsExactly("tea");
  }

  @Test
  void anotherEventParameterCanBeGivenARole() {
    ReadOptions options = ReadResult.DEFAULTS.withColumn(Role.CONTEXT, "event_params.shop");
    assertThat(read(SEARCH + SEARCH, options).searches())
        .map(QueryEvent::context)
        .containsOnly("de");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'user':'a','context':{'campaign':{'term':'bid'}}}\n{'user':'b'}\n",
        "{'user':'a','trafficSource':{'keyword':'bid'}}\n{'user':'b'}\n",
        "{'user':'a','event_params':{'term':'bid'}}\n{'user':'b'}\n",
        "user,manual_campaign.term\na,bid\n",
        "source,medium,term,sessions\ngoogle,cpc,bid,5\n",
        "Keyword,Campaign,Impr.\nbid,spring,5\n",
        "utm_keyword,utm_clicks\nbid,5\n",
        "paid_keyword,paid_clicks\nbid,5\n"
      })
  void aCampaignsKeywordIsNeverGuessedToBeTheQuery(String log) {
    assertThatThrownBy(() -> read(log)).hasMessageContaining("keywords of a campaign");
  }

  @Test
  void aCampaignsKeywordIsReadWhenAskedForAndItsSearchTermsAlways() {
    String report = "Search term,Keyword,Campaign,Impr.\ntea,bid,spring,5\n";
    assertThat(read(report).counts()).containsExactly("tea=5");
    assertThat(read(report, ReadResult.DEFAULTS.withColumn(Role.QUERY, "Keyword")).counts())
        .containsExactly("bid=5");
  }

  @Test
  void anAdsLandingPageIsNoSearch() {
    String log =
        """
        {'url':'/offer?keyword=bid&gclid=1'}
        {'url':'/?keyword=tea'}
        {'url':'/search?keyword=jam&utm_source=mail'}
        """;
    assertThat(read(log, ReadResult.param("/?keyword")).texts()).containsExactly("tea", "jam");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'searches':[{'search':'gnome','count':9,'nbHits':0},{'search':'tea','count':9,'nbHits':4}]}",
        "search,nbHits\ngnome,0\ntea,4\n",
        "search,count,nb_hits\ngnome,9,0\ntea,9,4\n",
        "{'logs':[{'timestamp':'2026-05-01T10:00:00Z','answer_code':'200','url':'/1/indexes/a/query','query_params':'query=gnome','query_nb_hits':'0'},{'timestamp':'2026-05-01T10:00:00Z','answer_code':'200','url':'/1/indexes/a/query','query_params':'query=tea','query_nb_hits':'4'}]}"
      })
  void algoliasHitsAreResults(String log) {
    assertThat(read(log).searches())
        .map(search -> search.text() + "=" + search.results())
        .containsExactly("gnome=0", "tea=4");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "search_engine_keyword,entry_url,search_engine_impressions\ntea,/a,9\n",
        "Report\n\nga:searchKeyword;ga:searchUniques\ntea;9\n",
        "GSC Query,GSC Position,GSC Impressions,% GSC Impressions\ntea,2,9,100\n",
        "site_search_term,site_search_count\ntea,9\n",
        "web_query,web_count,count\ntea,1,9\n",
        "[{'siteQuery':'tea','siteSearches':9}]"
      })
  void aPrefixThatHeadingsShareIsLookedPast(String log) {
    assertThat(read(log).counts()).containsExactly("tea=9");
  }

  @Test
  void aPrefixGivesNoRoleToColumnsAboutSomethingElse() {
    assertThat(read("query,product_keyword,product_count\ntea,a,9\n").counts())
        .containsExactly("tea=1");
    assertThatThrownBy(() -> read("payment_term,payment_count\nnet,9\n"))
        .hasMessageContaining("no query column");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"%s\n%s\n", "[%s,%s]", "{'took':1,'hits':{'total':{'value':2},'hits':[%s,%s]}}"})
  void aClickInsideSourceIsNoSearch(String layout) {
    String hit = "{'_index':'ubi','_id':'1','_source':{'query_id':'1','user_query':'tea'%s}}";
    ReadResult read =
        read(layout.formatted(hit.formatted(""), hit.formatted(",'action_name':'click'")));
    assertThat(read.texts()).containsExactly("tea");
    assertThat(read.summary()).contains("action = 'action_name'");
  }

  @Test
  void aFieldInsideSourceMayBeNamedWithOrWithoutIt() {
    String log = "{'_id':'1','_source':{'typed':'tea','frequency':9}}\n".repeat(2);
    for (String name : List.of("typed", "_source.typed")) {
      assertThat(read(log, ReadResult.DEFAULTS.withColumn(Role.QUERY, name)).counts())
          .containsExactly("tea=9", "tea=9");
    }
  }

  @Test
  void aCataloguesOwnIdOutranksThatOfItsExport() {
    String items = "{'_id':'x','_source':{'id':'7','title':'tea'}}\n".repeat(2);
    assertThat(read(items, ReadResult.DEFAULTS.forCatalog()).searches())
        .map(QueryEvent::item)
        .containsOnly("7");
  }
}
