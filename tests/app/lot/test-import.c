/* The headings are those of real programs' exports; the rows are made up. */
#include "app/lot/opening.h"
#include "app/lot/pending.h"
#include "db/records/revision.h"
#include "tests/app/lot/support.h"

#define EXPORT                                                                                     \
    "Batch,Part number,Qty,Customer,PO,Date code\n"                                                \
    "0042," TEST_PRODUCT ",810,\"深圳, Ltd\",007,2451\n"                                         \
    "0043,tojmd013c,200,,,\n"

static gboolean import_file(OqcDb *db, const OqcImportChoices *choices, OqcPendingImport *counts,
                            GError **error)
{
    g_autoptr(OqcImport) read = oqc_import_read(db, "erp.csv", choices, error);

    return read != NULL && oqc_pending_import(db, read, counts, error);
}

static OqcPendingImport import(OqcDb *db, const char *text, const char *encoding)
{
    gsize size = 0;
    g_autofree char *bytes = g_convert(text, -1, encoding, "UTF-8", NULL, &size, NULL);
    OqcPendingImport counts = {0};

    ck_assert(g_file_set_contents("erp.csv", bytes, (gssize)size, NULL));
    assert_done(import_file(db, &(OqcImportChoices){0}, &counts, &error));
    return counts;
}

static guint count_pending(OqcDb *db)
{
    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(db, NULL);

    return pending->len;
}

START_TEST(a_pending_lot_opens_by_its_name_alone)
{
    g_autoptr(OqcDb) db = test_lots_open_db();

    ck_assert_int_eq(import(db, EXPORT, "UTF-8").added, 2);

    g_autoptr(OqcLot) lot = oqc_lot_open(db, &(OqcLotRequest){"0042"}, NULL);

    ck_assert(lot->size == 810 && g_str_equal(lot->product, TEST_PRODUCT));
    ck_assert_str_eq(lot->customer, "深圳, Ltd");
    ck_assert_str_eq(lot->order, "007");
    ck_assert_int_eq(count_pending(db), 1);

    const OqcPendingImport counts = import(db, EXPORT "0044,TOJMD013C,5\n", "UTF-8");

    ck_assert(counts.added == 1 && counts.unchanged == 1 && counts.opened == 1);
    ck_assert_int_eq(import(db, "lot,product,size\n0044,TOJMD013C,6\n", "UTF-8").added, 1);
    assert_done(oqc_pending_withdraw(db, "0043", &error));
    assert_refused(oqc_pending_withdraw(db, "0043", &error), "No lot 0043 is pending");

    g_autoptr(GPtrArray) pending = oqc_db_list_pending_lots(db, NULL);

    ck_assert(pending->len == 1 && ((OqcPendingLot *)pending->pdata[0])->size == 6);
}
END_TEST

START_TEST(an_export_reads_the_same_however_it_was_saved)
{
    static const char *const forms[][2] = {
        {EXPORT, "UTF-16"},
        {"\ufeff" EXPORT, "UTF-8"},
        {"待检批次\r\n\r\n批号;型号;数量;客户;订单号;周期\r\n0042;" TEST_PRODUCT
         ";810;深圳, Ltd;007;2451\r\n;;;;;\r\n0043;TOJMD013C; 200 ;;;\r\n",
         "GBK"},
        {"QTY\tLOT NO.\tMODEL\tPrice\tcustomer\torder\tDate_Code\n"
         "810\t0042\u3000\t" TEST_PRODUCT "\t1,5\t深圳, Ltd\t007\t2451\n200\t0043\tTOJMD013C",
         "UTF-8"},
    };
    g_autoptr(OqcDb) db = test_lots_open_db();

    import(db, EXPORT, "UTF-8");
    for (guint i = 0; i < G_N_ELEMENTS(forms); i++)
        ck_assert_int_eq(import(db, forms[i][0], forms[i][1]).unchanged, 2);
}
END_TEST

START_TEST(a_bad_cell_imports_nothing)
{
    static const char *const cases[][2] = {
        {EXPORT "0044,TOJMD013C,1.5\n", "cell C4"},
        {EXPORT "1.23E+11,TOJMD013C,5\n", "cell A4"},
        {EXPORT "0044,Nothing,5\n", "cell B4: There is no product"},
        {EXPORT "0044,TOJMD013C,0\n", "cell C4"},
        {EXPORT "0042,TOJMD013C,5\n", "cell A4: Lot 0042 is in the file twice"},
        {"lot,product,size,customer\n1,TOJMD013C,5,Müller\n2,TOJMD013C,5,\xe9 \n", "as UTF-8"},
        {"lot,product\n1,TOJMD013C\n", "size"},
    };
    g_autoptr(OqcDb) db = test_lots_open_db();
    OqcPendingImport counts = {0};

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        oqc_test_write_file("erp.csv", cases[i][0]);
        assert_refused(import_file(db, &(OqcImportChoices){0}, &counts, &error), cases[i][1]);
    }
    ck_assert_int_eq(count_pending(db), 0);
}
END_TEST

#define P "TSO12864-07"
#define SIMPLE "Batch,Part No,Qty\n"

static const struct {
    const char *file;
    const char *lots; /* NULL if there is a question */
    const char *said; /* in a question or a note */
    OqcImportChoices choices;
} exports[] = {
    /* SAP */
    {"Material,Plant,Batch,Unrestricted,In Quality Insp.,Blocked,Base Unit of Measure\n" P
     ",1000,007,0,810.000,0,PC\n,,,0,810.000,0,PC\n",
     "007 810;", "D “Unrestricted”"},
    {"Material,Batch,Unrestricted,In Quality Insp.\n" P ",007,10,810\n", NULL,
     "C “Unrestricted”, D “In Quality Insp.”"},
    {"21.12.2026 Dynamic List Display 1\n-----------\n|Material   |Batch|Unrestricted|BUn|\n"
     "|---------|\n|" P "|A1|1.200,000 |ST|\n|" P
     "|A2| 12,000 |ST|\n|*||1.212,000|ST|\n-----------\n"
     "21.12.2026 Dynamic List Display 2\n",
     "A1 1200;A2 12;", "captions: 7, 9."},
    {"物料\t工厂\t批次\t基本计量单位\t非限制使用的库存\n" P "\t1000\tA1\tEA\t1,200.000\n",
     "A1 1200;", "工厂"},
    {"Inspection Lot,Material,Batch,Lot Quantity,BUn\n0400001," P ",A1,810,PC\n", "A1 810;"},
    /* Odoo */
    {"Location,Product,Lot/Serial Number,Quantity,Reserved Quantity,Unit of Measure\n"
     "WH/Stock (1),,,2.0,,\nWH/Stock,[" P "] OLED,007,2.0,1.0,Dozens\n",
     "007 24;", "captions: 2."},
    {"Operations/Product/Internal Reference,Operations/Lot/Serial Number,Operations/Done\n" P
     ",007,810.0\n",
     "007 810;"},
    {"产品,批次/序列号,在手数量,计量单位\n[" P "] 模组,007,810.00,件\n", "007 810;"},
    /* ERPNext */
    {"Item,Item Name,Batch,Opening Qty,In Qty,Out Qty,Balance Qty,UOM\n" P
     ",OLED,B1,5,900,95,810,Nos\n'Total',,,5,900,95,810,\n",
     "B1 810;", "E “In Qty”"},
    {"Customer,Item Code (Items),Batch No (Items),Quantity (Items)\nAcme," P
     ": OLED,B1,\"1,20,000\"\n",
     "B1 120000 Acme;"},
    /* Kingdee and Yonyou */
    {"即时库存\n物料编码,物料名称,规格型号,批号,库存主单位,库存量（主单位）\n1.01.003,模组," P
     ",K1,千片,1.2\n合计,,,,,1.2\n制表人：张三\n",
     "K1 1200;", "A “物料编码”"},
    {"购货单位,产品代码,批号,单位,应发数量,实发数量\n华为," P ",K1,片,900,810\n", "K1 810 华为;"},
    {"客户编码,客户名称,存货编码,批号,主计量单位,现存数量,件数\nC1,华为," P
     ",Y1,PCS,810.00,4\n小 计,,,,,810.00,4\n",
     "Y1 810 华为;"},
    {"批号 Lot No.,型号 Model,Qty (KPCS)\nW1," P ",5\n", "W1 5000;"},
    /* Columns that only their content or a person can settle */
    {"Batch,Part No,Model,Qty\nW1," P ",TOJMD013C,5\n", NULL, "which column is “product”"},
    {"Batch,Part No,Fits,Qty\nW1,FPC-30," P ",5\n", NULL, "which column is “product”"},
    {"Batch,Part No,Size,Qty\nW1," P ",0.96,5\n", "W1 5;"},
    {"Batch,Part No,Scrap Qty\nW1," P ",5\n", NULL, "C “Scrap Qty”"},
    {"Batch,Part No,Qty,Customer Name,Customer\nW1," P ",5,Planned Inc.,Planned\n",
     "W1 5 Planned;"},
    {"Batch,Part No,Qty,For\nW1," P ",5,planned\n", NULL, "D “For”"},
    {"Batch,Part No,Qty,Customer Site\nW1," P ",5,Acme\n",
     "W1 5;",
     "D “Customer Site”",
     {.columns = "customer=none"}},
    {"a;b;c\nW1;" P ";5\n", "W1 5;", NULL, {.columns = "lot=a,size=c"}},
    /* Counts */
    {SIMPLE "W1," P ",\"1,200\"\nW2," P ",810 PCS\nW3," P ",1 200\n", "W1 1200;W2 810;W3 1200;"},
    {SIMPLE "W1," P ",810.000\n", "W1 810;", "is read as 810"},
    {SIMPLE "W1," P ",1.200\nW2," P ",12.000\n", "W1 1200;W2 12000;"},
    {SIMPLE "W1," P ",810\nW2," P ",12.000\n", NULL, "ambiguous"},
    {SIMPLE "W1," P ",1200.000\nW2," P ",809.500\n", NULL, "cell C3"},
    {SIMPLE "W1," P ",1.200 KPCS\n", NULL, "ambiguous"},
    {"Batch;Part No;Qty\nW1;" P ";12.000\n", NULL, "ambiguous"},
    {"Batch;Part No;Qty\nW1;" P ";12.000\n", "W1 12000;", NULL, {.decimal = OQC_DECIMAL_COMMA}},
    {SIMPLE "W1," P ",12 BOX\n", NULL, "“BOX”"},
    {SIMPLE "W1," P ",12 BOX\n", "W1 2400;", NULL, {.pieces = "box=200"}},
    {"Batch,Part No,Qty (boxes)\nW1," P ",12\n", NULL, "“boxes”"},
    /* Rows */
    {SIMPLE "W1," P ",810\nW2,FPC-30,4\n", "W1 810;", "FPC-30", {.skip_other_products = TRUE}},
    {SIMPLE "W1," P ",810\n,,90\n", NULL, "cell B3"},
    {SIMPLE "W1," P ",810\n,,810\n", "W1 810;", "captions: 3."},
    {SIMPLE "W1," P ",810\nw1," P ",90\n", "W1 900;", "added", {.add_up = TRUE}},
    {SIMPLE "W1," P ",810\nW1," P ",2 BOX\n",
     NULL,
     "twice",
     {.add_up = TRUE, .skip_bad_rows = TRUE}},
    {SIMPLE "W1," P ",0\nW2," P ",5\n", "W2 5;", "cell C2", {.skip_bad_rows = TRUE}},
    {"Batch,Part No,Qty,Customer\nW1," P ",5,\xC8\xE2\xE0\xED\n", "W1 5 Иван;", "WINDOWS-1251"},
    {"Batch,Part No,Qty,Customer\nW1," P ",5,\xA3\xF3"
     "d\x9F\n",
     "W1 5 Łódź;",
     NULL,
     {.source.encoding = "windows-1250"}},
};

START_TEST(an_export_gives_its_lots_or_a_question)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    OqcRevision plan = {.subject = OQC_REVISION_PLAN,
                        .product = P,
                        .customer = "Planned",
                        .text = "[class major]\naql = 1\ndefects = others\n",
                        .reason = "agreed"};
    g_autoptr(GString) found = g_string_new(NULL);
    g_autoptr(GString) said = g_string_new(NULL);

    assert_done(oqc_db_add_revision(db, &plan, &error));
    oqc_test_write_file("erp.csv", exports[_i].file);

    g_autoptr(OqcImport) read = oqc_import_read(db, "erp.csv", &exports[_i].choices, NULL);

    for (guint i = 0; i < read->lots->len; i++) {
        const OqcImportedLot *lot = &g_array_index(read->lots, OqcImportedLot, i);

        ck_assert_str_eq(lot->product, P);
        g_string_append_printf(found, "%s %d%s%s;", lot->name, lot->size, lot->customer ? " " : "",
                               lot->customer ? lot->customer : "");
    }
    const GPtrArray *messages = read->questions->len > 0 ? read->questions : read->notes;
    for (guint i = 0; i < messages->len; i++)
        g_string_append(said, messages->pdata[i]);
    ck_assert_msg((read->questions->len > 0) == (exports[_i].lots == NULL), "%s", said->str);
    if (exports[_i].lots != NULL)
        ck_assert_str_eq(found->str, exports[_i].lots);
    if (exports[_i].said != NULL)
        assert_contains(said->str, exports[_i].said);
}
END_TEST

START_TEST(a_chosen_layout_is_remembered_for_the_same_headings)
{
    g_autoptr(OqcDb) db = test_lots_open_db();
    OqcPendingImport counts = {0};

    oqc_test_write_file("erp.csv", "Ref,Item,Made,Sent\nW1," P ",900,810\n");
    assert_done(import_file(db, &(OqcImportChoices){.columns = "lot=Ref,size=D"}, &counts, &error));
    ck_assert_uint_eq(import(db, "Ref,Item,Made,Sent\nW1," P ",5,810\n", "UTF-8").unchanged, 1);
    oqc_test_write_file("erp.csv", "Ref,Item,Sent,Made\nW1," P ",900,810\n");
    assert_refused(import_file(db, &(OqcImportChoices){0}, &counts, &error), "“lot”");
}
END_TEST

START_TEST(a_script_is_told_the_option_that_answers)
{
    oqc_test_write_file("erp.csv", "Lot,Model,Qty,UOM,Bin\nK1," P ",12,BOX,7\n");

    g_autoptr(OqcTestRun) asked = oqc_test_run("--sim", "lot", "import", "erp.csv", NULL);
    g_autoptr(OqcTestRun) shown =
        oqc_test_run("--sim", "lot", "import", "erp.csv", "--pieces=BOX=10", "--preview", NULL);
    g_autoptr(OqcTestRun) told =
        oqc_test_run("--sim", "--json", "lot", "import", "erp.csv", "--pieces=BOX=10", NULL);

    ck_assert_int_eq(asked->status, 2);
    assert_contains(asked->err, "--pieces");
    assert_contains(shown->out, "120  K1");
    assert_contains(told->out, "\"added\":1");
    assert_contains(told->err, "E “Bin”");
}
END_TEST

Suite *oqc_test_suite(void)
{
    Suite *suite = suite_create("import");
    TCase *pending = oqc_test_case(suite, "pending");
    TCase *layouts = oqc_test_case(suite, "layouts");

    tcase_add_test(pending, a_pending_lot_opens_by_its_name_alone);
    tcase_add_test(pending, an_export_reads_the_same_however_it_was_saved);
    tcase_add_test(pending, a_bad_cell_imports_nothing);
    tcase_add_loop_test(layouts, an_export_gives_its_lots_or_a_question, 0, G_N_ELEMENTS(exports));
    tcase_add_test(layouts, a_chosen_layout_is_remembered_for_the_same_headings);
    tcase_add_test(layouts, a_script_is_told_the_option_that_answers);
    return suite;
}
