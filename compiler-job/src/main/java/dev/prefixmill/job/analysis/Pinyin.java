package dev.prefixmill.job.analysis;

import com.ibm.icu.text.Transliterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The toneless pinyin of Han characters, from ICU. It is thread-safe. */
final class Pinyin {
  /**
   * ICU gives each character one reading. This model-written list has the common ones with more.
   */
  private static final String POLYPHONES =
"""
行hang,xing 长chang,zhang 長chang,zhang 重chong,zhong 乐le,yue 樂le,yue 调diao,tiao 調diao,tiao
地de,di 的de,di 得de,dei 了le,liao 着zhao,zhe,zhuo 都dou,du 还hai,huan 会hui,kuai
觉jiao,jue 便bian,pian 传chuan,zhuan 朝chao,zhao 藏cang,zang 曾ceng,zeng 差cha,chai 参can,shen
弹dan,tan 单dan,shan 大da,dai 给gei,ji 降jiang,xiang 角jiao,jue 解jie,xie 校jiao,xiao
卡ka,qia 壳ke,qiao 率lv,shuai 露lou,lu 落la,luo 没mei,mo 模mo,mu 秘bi,mi
薄bao,bo 剥bao,bo 柏bai,bo 泊bo,po 强jiang,qiang 奇ji,qi 圈juan,quan 塞sai,se
色se,shai 厦sha,xia 省sheng,xing 什shen,shi 识shi,zhi 石dan,shi 熟shou,shu 属shu,zhu
谁shei,shui 沈chen,shen 似shi,si 宿su,xiu 提di,ti 系ji,xi 血xie,xue 削xiao,xue
畜chu,xu 钥yao,yue 扎za,zha 粘nian,zhan 择ze,zhai 查cha,zha 称chen,cheng 盛cheng,sheng
匙chi,shi 臭chou,xiu 恶e,wu 阿a,e 佛fo,fu 脯fu,pu 蛤ge,ha 咖ga,ka
咳hai,ke 和he,huo 嚼jiao,jue 劲jin,jing 芥gai,jie 茄jia,qie 刨bao,pao 刹cha,sha
蚌bang,beng 爪zhao,zhua 仔zai,zi 折she,zhe 轧ya,zha 吓he,xia 巷hang,xiang 膀bang,pang
屏bing,ping 暴bao,pu 曝bao,pu 莞guan,wan 番fan,pan 区ou,qu 埋mai,man 抹ma,mo
绿lu,lv 呢ne,ni 扒ba,pa 炮bao,pao 铛cheng,dang 拓ta,tuo 纤qian,xian 咽yan,ye
粥yu,zhou
""";

  private static final Transliterator TO_LATIN =
      Transliterator.getInstance("Han-Latin; NFD; [[:Mn:]-[\\u0308]] Remove; NFC");
  private static final Map<Integer, List<String>> KNOWN = new ConcurrentHashMap<>();

  static {
    for (String entry : POLYPHONES.split("\\s+", 0)) {
      KNOWN.put(entry.codePointAt(0), List.of(entry.substring(1).split(",", -1)));
    }
  }

  private Pinyin() {}

  /** Empty for any other character. A keyboard has v for ü, but some people type u. */
  static List<String> of(int character) {
    return Character.isIdeographic(character)
        ? KNOWN.computeIfAbsent(character, Pinyin::read)
        : List.of();
  }

  private static List<String> read(int character) {
    String syllable = TO_LATIN.transliterate(Character.toString(character));
    return Stream.of(syllable.replace('ü', 'v'), syllable.replace('ü', 'u'))
        .distinct()
        .filter(each -> each.matches("[a-z]+"))
        .toList();
  }
}
