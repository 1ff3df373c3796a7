<schema name="tests" version="1.7">
  <uniqueKey>id</uniqueKey>
  <field name="id" type="string" required="true"/>
  <field name="_version_" type="plong" indexed="false" stored="false"/>
  <field name="title" type="text_en"/>
  <field name="body" type="text_en"/>
  <field name="sub-title" type="text_en"/>
  <field name="brand" type="text_en"/>
  <field name="tags" type="string" multiValued="true"/>
  <field name="price" type="pfloat"/>
  <field name="stock" type="pint"/>
  <field name="day" type="pdate"/>
  <field name="draft" type="boolean" stored="false" useDocValuesAsStored="false"/>
  <field name="note" type="string" indexed="false" docValues="false"/>
  <dynamicField name="*_s" type="string"/>
  <dynamicField name="*_ls" type="plong" multiValued="true"/>
  <dynamicField name="*_txt_en" type="text_en"/>
  <dynamicField name="*_txt_cjk" type="text_cjk"/>
  <dynamicField name="*_str" type="string" multiValued="true" indexed="false" stored="false"
                useDocValuesAsStored="false"/>
  <copyField source="brand" dest="brand_str"/>

  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="boolean" class="solr.BoolField"/>
  <fieldType name="pint" class="solr.IntPointField"/>
  <fieldType name="plong" class="solr.LongPointField"/>
  <fieldType name="pfloat" class="solr.FloatPointField"/>
  <fieldType name="pdate" class="solr.DatePointField"/>
  <fieldType name="text_en" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="stop"/>
      <filter name="englishPossessive"/>
      <filter name="porterStem"/>
    </analyzer>
  </fieldType>
  <fieldType name="text_cjk" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="lowercase"/>
      <filter name="cjkBigram"/>
    </analyzer>
  </fieldType>
</schema>
